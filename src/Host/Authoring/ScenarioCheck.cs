using SparseSimplex.Fitting;

namespace SparseSimplex.Authoring;

/// <summary>Tests that a scenario's instances follow from the seed, and that their parts fit together.</summary>
internal sealed class ScenarioCheck(IScenario scenario, Examiner examiner)
{
    private static readonly Seed[] Seeds = [new(1), new(2)];

    public IEnumerable<PluginFinding> Findings()
    {
        var determinism = examiner.Examine("determinism", Seeds, Determinism);
        yield return determinism;
        if (determinism.Status != "fail")
        {
            yield return examiner.Examine("instances", Seeds, Parts);
        }
    }

    private static double Fingerprint(Problem problem) =>
        problem is MatrixProblem matrix
            ? Vectors.Sum(matrix.Response.Span)
            : ((VectorProblem)problem).Loss.Value([.. Enumerable.Repeat(1.0 / problem.Components, problem.Components)]);

    private Instance Generate(Seed seed) => scenario.Generate(examiner.Settings, new Random(seed.Value));

    private string? Determinism(Seed seed) =>
        Fingerprint(Generate(seed).Problem).Equals(Fingerprint(Generate(seed).Problem))
            ? null
            : "one seed gave two instances. Draw only from the given Random";

    private string? Parts(Seed seed)
    {
        var instance = Generate(seed);
        var problem = instance.Problem;
        problem.Check();
        new FitOptions { Truth = instance.Truth }.Check(problem);
        if (instance.Test is { } test && (test.GetType() != problem.GetType() || test.Components != problem.Components))
        {
            return $"its Test must be a {problem.GetType().Name} with {problem.Components} components";
        }

        if (instance.Truth is not { } truth)
        {
            return null;
        }

        instance.Metrics?.Invoke(truth);
        return Judge.SimplexFault(truth.Weights.Span, mayBeNegative: false) is { } fault
            ? $"its Truth has {fault}"
            : null;
    }

    private sealed record Seed(int Value) : ISample
    {
        public string Name => $"seed {Value}";
    }
}
