using static System.FormattableString;

namespace SparseSimplex.Authoring;

/// <summary>Tests that a metric copes with every kind of instance, since every suite will ask it.</summary>
internal sealed class MetricCheck(SimplexHost host, IMetric metric, Examiner examiner)
{
    private int numbers;
    private int backwards;

    public IEnumerable<PluginFinding> Findings()
    {
        var problems = new CheckProblems(host);
        var all = problems.Ordinary().Concat(problems.Varied()).Concat(problems.Degenerate());
        var measured = examiner.Examine("every instance", all, Values);
        yield return measured;
        if (measured.Status == "fail")
        {
            yield break;
        }

        yield return examiner.Examine("determinism", problems.Ordinary(), Determinism);
        yield return examiner.Examine("unchanged inputs", problems.Ordinary(), UnchangedInputs);
        if (numbers == 0)
        {
            yield return examiner.Finding("values", "warning", "it gave no number on any instance");
        }
        else if (backwards == numbers)
        {
            yield return examiner.Finding(
                "direction",
                "warning",
                "it always ranks a wrong estimate above the truth. Check HigherIsBetter"
            );
        }
    }

    private static Instance Whole(CheckProblem sample) =>
        new(sample.Problem) { Truth = sample.Truth, Test = sample.Problem };

    /// <summary>Equal weights on all components, or on the eigenvectors of the truth.</summary>
    private static Estimate Wrong(CheckProblem sample)
    {
        var weights = new double[sample.Problem.Components];
        int used = sample.Problem is MatrixProblem ? sample.Truth.Eigenvectors.Length / weights.Length : weights.Length;
        weights.AsSpan(0, used).Fill(1.0 / used);
        return sample.Truth.WithWeights(weights);
    }

    private double Measure(Instance instance, Estimate estimate) =>
        metric.Measure(instance, estimate, examiner.Settings);

    private string? Values(CheckProblem sample)
    {
        double ofTruth = Measure(Whole(sample), sample.Truth);
        double ofWrong = Measure(Whole(sample), Wrong(sample));
        if (!double.IsNaN(ofTruth + ofWrong))
        {
            numbers++;
            bool prefersWrong = metric.HigherIsBetter ? ofWrong > ofTruth : ofWrong < ofTruth;
            backwards += prefersWrong || (ofWrong == ofTruth && backwards > 0) ? 1 : 0;
        }

        double blind;
        try
        {
            blind = Measure(new Instance(sample.Problem), Wrong(sample));
        }
        catch (Exception failure) when (failure is not DeclinedException)
        {
            throw new PluginException(
                $"it fails without a Truth and a Test: {PluginException.Explain(failure)}. Return NaN where it does not apply",
                failure
            );
        }

        double[] outside = Array.FindAll([ofTruth, ofWrong, blind], value => value is < 0 or > 1);
        return metric.IsShare && outside is [var first, ..]
            ? Invariant($"it is declared a share, and gave {first:G6}")
            : null;
    }

    private string? Determinism(CheckProblem sample) =>
        Measure(Whole(sample), Wrong(sample)).Equals(Measure(Whole(sample), Wrong(sample)))
            ? null
            : "two measures of one estimate differ. Keep no state";

    private string? UnchangedInputs(CheckProblem sample)
    {
        var estimate = Wrong(sample);
        double[] Numbers() => [.. sample.Numbers(), .. sample.Truth.Weights.Span, .. estimate.Weights.Span];
        double[] before = Numbers();
        Measure(Whole(sample), estimate);
        return before.SequenceEqual(Numbers()) ? null : "it wrote into the instance or the estimate";
    }
}
