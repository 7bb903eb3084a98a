using SparseSimplex.Numerics.Algebra;
using SparseSimplex.Plugins;
using static SparseSimplex.Plugins.BuiltInMetric;

namespace SparseSimplex.Suites.Execution;

/// <summary>The host's measurements of a fit. An estimator never scores itself.</summary>
internal static class Metrics
{
    private const double Recovery = 1e-5;

    /// <summary>The finite numbers of the metric plugins. One that fails costs only its own.</summary>
    /// <param name="plugins">The metrics.</param>
    /// <param name="ranked">The one that the suite gave parameters, if any.</param>
    /// <param name="instance">The instance.</param>
    /// <param name="estimate">The fit's answer.</param>
    /// <param name="failed">Takes a sentence on a failure, and its cause.</param>
    public static IEnumerable<KeyValuePair<string, double>> OfPlugins(
        IEnumerable<Loaded<IMetric>> plugins,
        PluginUse? ranked,
        Instance instance,
        Estimate estimate,
        Action<string, Exception?> failed
    )
    {
        var values = new Dictionary<string, double>();
        foreach (var entry in plugins)
        {
            var metric = entry.Plugin;
            try
            {
                var settings = ranked?.Id == metric.Id ? Settings.Parse(metric, ranked.Parameters) : Settings.Defaults;
                values[metric.Id] = metric.Measure(instance, estimate, settings);
                if (double.IsInfinity(values[metric.Id]))
                {
                    failed(
                        $"{FitRecord.MetricFault}{entry.Title} is infinite: no mean can hold that, so such fits count as unanswered.",
                        null
                    );
                }
            }
            catch (DeclinedException)
            {
                // It does not apply, as NaN would say.
            }
            catch (Exception failure)
            {
                failed($"{FitRecord.MetricFault}{entry.Title} failed: {PluginException.Explain(failure)}.", failure);
            }
        }

        return values.Where(metric => double.IsFinite(metric.Value));
    }

    /// <summary>The built-in metrics and the scenario's own.</summary>
    public static Dictionary<string, double> Of(Instance instance, FitResult fit, ILinearAlgebra algebra)
    {
        var estimate = fit.Estimate;
        var metrics = new Dictionary<string, double>();
        if (instance.Truth is { } truth)
        {
            double error = Distance(estimate, truth, algebra);
            metrics[Recovered] = error < Recovery ? 1 : 0;
            metrics[LogError] = Math.Log10(Math.Max(error, 1e-16));
            if (instance.Problem is MatrixProblem)
            {
                metrics.Add(RankFound, estimate.Nonzero == truth.Nonzero ? 1 : 0);
            }
            else
            {
                metrics.Add(Mcc, Correlation(estimate, truth));
            }
        }

        metrics[Score] = instance.Test?.Risk(estimate) ?? double.NaN;
        metrics[Objective] = fit.Objective;
        metrics[Nonzero] = estimate.Nonzero;
        metrics[Norm] = Vectors.Norm(estimate.Weights.Span);
        metrics[Seconds] = fit.Elapsed.TotalSeconds;

        // A scenario may have had a metric called gap before the host had.
        return metrics
            .Concat(instance.Metrics?.Invoke(estimate) ?? new Dictionary<string, double>())
            .Append(new(Gap, fit.Gap))
            .Where(metric => double.IsFinite(metric.Value))
            .DistinctBy(metric => metric.Key)
            .ToDictionary();
    }

    private static double Distance(Estimate estimate, Estimate truth, ILinearAlgebra algebra)
    {
        if (estimate.Eigenvectors.IsEmpty)
        {
            return Math.Sqrt(Vectors.SquaredDistance(estimate.Weights.Span, truth.Weights.Span));
        }

        using ComplexBlock a = ComplexBlock.Compose(algebra, estimate.EigenvectorMatrix, estimate.Weights.Span);
        using ComplexBlock b = ComplexBlock.Compose(algebra, truth.EigenvectorMatrix, truth.Weights.Span);
        return Math.Sqrt(Vectors.SquaredDistance(a.Parts, b.Parts));
    }

    // Matthews' correlation of the two supports. Where it has no denominator, it is one for equal supports and else
    // zero.
    private static double Correlation(Estimate estimate, Estimate truth)
    {
        double all = truth.Weights.Length;
        double found = estimate.Nonzero;
        double real = truth.Nonzero;
        double both = estimate.Support().Count(j => truth.Weights.Span[j] != 0);
        double spread = found * real * (all - found) * (all - real);
        if (spread > 0)
        {
            return ((all * both) - (found * real)) / Math.Sqrt(spread);
        }

        return found == real ? 1 : 0;
    }
}
