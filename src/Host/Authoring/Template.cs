namespace SparseSimplex.Authoring;

/// <summary>The manual's example of one kind of plugin, which a new project starts from.</summary>
/// <param name="Class">The example's class, and the name of its file.</param>
/// <param name="Id">Its id.</param>
/// <param name="Part">What its author should put in.</param>
/// <param name="Use">How to run it, with {0} for its id and {1} for its folder.</param>
internal sealed record Template(string Class, string Id, string Part, string Use)
{
    private const string Compare = "simplex fit TABLE --target COL --plugins {1} --compare all";

    public static Template Of(PluginKind kind) =>
        kind switch
        {
            PluginKind.Regularizer => new("Geman", "geman", "penalty", Compare),
            PluginKind.Estimator => new("BackwardElimination", "backward", "method", Compare),
            PluginKind.Loss => new(
                "PseudoHuber",
                "pseudo-huber",
                "function",
                "simplex fit TABLE --target COL --plugins {1} --loss {0}"
            ),
            PluginKind.Metric => new(
                "FalseDiscoveries",
                "false-discoveries",
                "measure",
                "simplex compare SUITE --plugins {1}    # To rank by it, put 'metric: {0}' into the suite"
            ),
            PluginKind.Scenario => new(
                "CorrelatedDesign",
                "correlated",
                "instances",
                "simplex compare SUITE --plugins {1}    # Put 'scenario: {0}' into the suite"
            ),
            _ => throw new InvalidInputException($"A plugin's kind takes only its named values, not {kind}."),
        };

    public string ReadSource()
    {
        using var reader = new StreamReader(
            typeof(Template).Assembly.GetManifestResourceStream($"templates/{Class}.cs")!
        );
        return reader.ReadToEnd();
    }
}
