namespace SparseSimplex;

/// <summary>What the host asks of its own <see cref="ISubsetSearch"/>.</summary>
internal sealed record SearchOptions
{
    public static SearchOptions Usual { get; } = new();

    /// <summary>Whether to go on until there is a proof.</summary>
    public bool Proves { get; init; }

    /// <summary>Ends that insistence. The usual amount of work is still done.</summary>
    public CancellationToken Stop { get; init; }

    /// <summary>The work to spend unasked, as a multiple of the usual.</summary>
    public double Generosity { get; init; } = 1;

    /// <summary>What the searches before this one in a series have learnt.</summary>
    public SearchMemory? Memory { get; init; }
}

/// <summary>What one search leaves for the next, on the same components. It serves one search at a time.</summary>
internal sealed class SearchMemory
{
    /// <summary>The components of the last best weights.</summary>
    public int[]? Support { get; set; }

    /// <summary>The last matrix from which a diagonal was split, and that diagonal if there is one.</summary>
    public (ColumnMatrix Matrix, double[]? Diagonal)? Split { get; set; }
}

/// <summary>A risk that no weights within all limits go below.</summary>
/// <param name="Value">That risk.</param>
/// <param name="Rounding">The difference of two risks that doubles cannot show.</param>
internal readonly record struct RiskBound(double Value, double Rounding)
{
    /// <summary>A risk this close to the bound, relatively, counts as the lowest.</summary>
    private const double Closeness = 1e-6;

    public bool Proves(double risk) => risk - Value <= Math.Max(Closeness * Math.Abs(risk), Rounding);
}
