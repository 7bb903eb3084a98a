namespace SparseSimplex;

/// <summary>The change of one holding, as a share of the whole portfolio.</summary>
public sealed class Trade
{
    /// <summary>A smaller change is rounding.</summary>
    internal const double Dust = 1e-12;

    internal Trade(string name, double from, double to)
    {
        Name = name;
        From = from;
        To = to;
    }

    /// <summary>The asset.</summary>
    public string Name { get; }

    /// <summary>Its weight today.</summary>
    public double From { get; }

    /// <summary>Its new weight.</summary>
    public double To { get; }

    /// <summary>What to buy, or if it is negative, to sell.</summary>
    public double Change => To - From;
}
