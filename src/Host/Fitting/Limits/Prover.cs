using SparseSimplex.Numerics.Algebra;
using SparseSimplex.Numerics.Subsets;

namespace SparseSimplex.Fitting;

/// <summary>What is known of the best weights within all limits.</summary>
/// <param name="Best">The lowest risk that was found.</param>
/// <param name="Bound">What the search has shown.</param>
internal sealed record Optimum(double Best, RiskBound Bound)
{
    public bool IsProved => double.IsFinite(Best) && Bound.Proves(Best);

    /// <summary>
    /// By what share a risk is above the proved optimum, or else above the bound. Null if that is zero.
    /// </summary>
    public double? Excess(double risk)
    {
        double lowest = IsProved ? Best : Bound.Value;
        double share = (risk - lowest) / Math.Abs(lowest);
        if (Bound.Proves(risk))
        {
            return 0;
        }

        return Math.Abs(lowest) > Bound.Rounding && double.IsFinite(share) ? share : null;
    }
}

/// <summary>Runs the host's own search off the clock, for estimators that did not.</summary>
internal sealed class Prover(LinearAlgebra algebra, ThreadTeam team, FitOptions options)
{
    /// <summary>Several methods share a yardstick, so it gets this many times the search of one fit.</summary>
    private const double SharedGenerosity = 30;

    /// <summary>If a proof was asked for, gives a fit that has no bound one. Its weights stay.</summary>
    public void Complete(FitResult fit, Problem given)
    {
        if (!options.Prove || fit.Proof is not null || given is not VectorProblem problem)
        {
            return;
        }

        var optimum = Search(problem, fit, options.Search);
        fit.Proof = optimum.Bound;
        if (!fit.Proved && optimum.Best < fit.Objective)
        {
            string method = problem.Limits.IsConvex ? "erm" : "best-subset";
            string note = FormattableString.Invariant(
                $"Other weights within the limits have the lower risk {optimum.Best:G7}. {method} looks for them."
            );
            fit.Notes = [.. fit.Notes, note];
        }
    }

    /// <summary>The optimum against which to measure some fits of one problem.</summary>
    public Optimum Yardstick(VectorProblem problem, IReadOnlyList<FitResult> fits)
    {
        var best = fits.MinBy(fit => fit.Objective);
        var known = fits.Select(fit => fit.Proof)
            .OfType<RiskBound>()
            .OrderBy(bound => -bound.Value)
            .Select(bound => new Optimum(best!.Objective, bound))
            .FirstOrDefault();

        // A search that was asked for a proof has had all the time that there is.
        if (known is not null && (known.IsProved || options.Prove))
        {
            return known;
        }

        var found = Search(problem, best, options.Search with { Generosity = SharedGenerosity });
        return known?.Bound.Value > found.Bound.Value ? found with { Bound = known.Bound } : found;
    }

    private Optimum Search(VectorProblem problem, FitResult? start, SearchOptions effort)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(options.Cancellation);
        if (options.TimeLimit is { TotalDays: < Fitter.LongestTimerDays } limit)
        {
            stop.CancelAfter(limit);
        }

        var context = new FitContext
        {
            Cancellation = stop.Token,
            Search = effort,
            Progress = text => options.Progress?.Invoke(text),
        };
        using var search = new BranchAndBound(problem, context, algebra, team);
        var (best, bound) = search.Run(_ => start?.Estimate);
        double lowest = best is null ? double.PositiveInfinity : problem.Risk(best);
        return new Optimum(Math.Min(lowest, start?.Objective ?? lowest), bound);
    }
}
