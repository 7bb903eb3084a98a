namespace SparseSimplex.Fitting;

/// <summary>What an estimator was given that no real data would tell it. These words are stored and printed.</summary>
internal static class Told
{
    public const string Truth = "truth";
    public const string Sparsity = "sparsity";

    /// <summary>Null if it was told nothing.</summary>
    public static string? Of(EstimatorInfo estimator, Estimate? truth)
    {
        if (truth is null || estimator.Estimator is not IOracle oracle)
        {
            return null;
        }

        return oracle.SeesWeights ? Truth : Sparsity;
    }

    /// <summary>A name with its mark.</summary>
    public static string Mark(string name, string? told) => told is null ? name : $"{name} {SignOf(told)}";

    /// <summary>A sentence for each mark that occurs.</summary>
    public static IEnumerable<string> Footnotes(IEnumerable<string?> told) =>
        told.OfType<string>()
            .Distinct()
            .Order(StringComparer.Ordinal)
            .Select(what =>
                $"{SignOf(what)} Is told the true {(what == Sparsity ? "number of weights, or rank" : "weights")}, which the others are not."
            );

    private static string SignOf(string told) => told == Sparsity ? "†" : "‡";
}
