namespace SparseSimplex.Plugins;

/// <summary>A loss that the host computes itself, and lists beside those of plugins.</summary>
internal sealed record BuiltInLoss(string Id, string Description) : IPlugin
{
    public static BuiltInLoss Squared { get; } = new("squared", "The squared residual");

    public static BuiltInLoss Logistic { get; } = new("logistic", "For columns of log-odds, and a target of 1 or 0");

    public static IReadOnlyList<BuiltInLoss> All { get; } = [Squared, Logistic];
}

/// <summary>A metric that the host computes itself. Its id is a column of stored tables.</summary>
internal sealed record BuiltInMetric(string Id, string Description, bool HigherIsBetter = false, bool IsShare = false)
    : IPlugin
{
    public const string Recovered = "recovered";
    public const string LogError = "log10-error";
    public const string Mcc = "mcc";
    public const string RankFound = "rank-found";
    public const string Nonzero = "nonzero";
    public const string Seconds = "seconds";
    public const string Score = "score";
    public const string Objective = "objective";
    public const string Gap = "gap";
    public const string AboveBest = "above-best";
    public const string Norm = "l2-norm";
    public const string Sharpe = "sharpe";

    /// <summary>The tables' other columns, and the summary's other rows.</summary>
    private static readonly string[] OtherNames =
    [
        "estimator",
        "trial",
        "status",
        "study",
        "message",
        "format",
        "told",
        "notes",
        "failed",
        "skipped",
    ];

    public static IReadOnlyList<BuiltInMetric> All { get; } =
    [
        new(Recovered, "Whether the distance from the truth is under 1e-5", HigherIsBetter: true, IsShare: true),
        new(LogError, "The logarithm of the l2 or Frobenius distance from the truth"),
        new(Mcc, "Matthews' correlation of the support with the true one", HigherIsBetter: true),
        new(RankFound, "Whether the rank is the true one", HigherIsBetter: true, IsShare: true),
        new(Score, "The risk on held-out rows"),
        new(Sharpe, "The Sharpe ratio on held-out returns", HigherIsBetter: true),
        new(Objective, "The risk on the fitted rows"),
        new(Gap, "A bound on how far that is above the lowest"),
        new(AboveBest, "Under a count or least holdings, the share by which the risk is above the proved optimum"),
        new(Nonzero, "The number of weights"),
        new(Norm, "The l2 norm of the weights, which is larger for fewer", HigherIsBetter: true),
        new(Seconds, "The time of the fit"),
    ];

    public static BuiltInMetric? Find(string id) => All.FirstOrDefault(metric => metric.Id == id);

    /// <summary>A plugin may have had a later metric's id first, and then keeps it.</summary>
    public static bool Reserves(string id) => (Find(id) is not null && id != AboveBest) || OtherNames.Contains(id);
}
