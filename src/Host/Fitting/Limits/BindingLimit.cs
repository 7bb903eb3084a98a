using SparseSimplex.Fitting;

namespace SparseSimplex;

/// <summary>A limit that an answer lies on.</summary>
public sealed class BindingLimit
{
    internal BindingLimit(NamedLimit limit, double? price)
    {
        Limit = limit.Word;
        Name = limit.Name;
        Value = limit.Value;
        Price = price;
    }

    /// <summary>
    /// For one component or group: <c>min</c>, <c>max</c> or <c>min-held</c>. For all weights: <c>max-weight</c>,
    /// <c>min-weight</c>, <c>min-return</c>, <c>max-turnover</c> or <c>max-nonzero</c>.
    /// </summary>
    public string Limit { get; }

    /// <summary>The component or the group. It is null for a limit on all weights.</summary>
    public string? Name { get; }

    /// <summary>The limit's value.</summary>
    public double Value { get; }

    /// <summary>
    /// Its shadow price: how fast the risk falls as the limit is loosened. For a sparse answer, that is on its own
    /// components. It is null for the count, and for weights that are not the best on their components.
    /// </summary>
    public double? Price { get; }
}
