using SparseSimplex.Files.Tables;
using SparseSimplex.Numerics.Certificates;

namespace SparseSimplex.Jobs.Portfolio.Searches;

/// <summary>
/// Finds the greatest ratio of excess return e to the k-th root of the risk ρ. Whatever the limits, those weights
/// minimise ρ − τe for their own τ = kρ/e. Under convex limits no others do that, so it is enough to find such a τ.
/// Under a count there may be several, and a <see cref="RatioCeiling"/> tells where a better one could still be.
/// </summary>
internal sealed class SharpeSearch(Trials trials, Market market, Goals goals)
{
    /// <summary>So many steps to their own τ bring the weights without the count near their best.</summary>
    private const int RelaxedSteps = 5;

    /// <summary>How closely τ must be the weights' own, relatively.</summary>
    private const double Agreement = 1e-11;

    /// <summary>
    /// Where the answer jumps with τ, as a selected one does, the search ends at a bracket this narrow.
    /// </summary>
    private const double JumpWidth = 1e-5;

    /// <summary>The ceiling must come this close: for a proof, and where the fits themselves are not proved.</summary>
    private const double ProofCloseness = 2e-7;
    private const double UsualCloseness = 1e-3;

    /// <summary>A size of the risk under this share of the best asset's is none.</summary>
    private const double NoRisk = 1e-7;

    private readonly RiskMeasure risk = goals.Risk;
    private readonly double highest =
        new LinearFloor(market.Means, 0).Highest(market.Problem.Limits.MaxWeight) - goals.RiskFree;
    private double usualSize;

    /// <summary>Why no weights have a positive ratio; or null if some do.</summary>
    public static string? Obstacle(Market market, Goals goals)
    {
        if (market.HighestReturn() is not { } best || best > goals.RiskFree)
        {
            return null;
        }

        string hint = goals.IsAnnual || goals.RiskFree <= 0 ? "" : " For a yearly rate, give --annual.";
        return $"No portfolio beats the risk-free rate of {goals.SayReturn(goals.RiskFree)}: the highest mean return within the limits is {goals.SayReturn(best)}.{hint}";
    }

    public Found Run()
    {
        if (Obstacle(market, goals) is { } obstacle)
        {
            return new Found(trials.Safest, IsSettled: true, Miss: obstacle);
        }

        // A riskless asset has no scale, so that comes from the riskiest of the few that lead.
        var leaders = Enumerable.Range(0, market.Means.Length).OrderByDescending(j => market.Means.Span[j]).Take(3);
        usualSize = Math.Max(leaders.Max(j => Math.Abs(risk.Size(market.RiskOf(j)))), NoRisk * highest);
        double cautious = risk.Power * Math.Pow(usualSize, risk.Power) / highest;
        if (market.Problem.Limits.IsConvex)
        {
            Climb(Ratio(trials.Safest) > 0 ? Math.Min(OwnTau(trials.Safest), cautious) : cautious);
        }
        else
        {
            Climb(RelaxedTau(cautious));
        }

        if (!market.Problem.Limits.IsConvex && !IsExact(Best()))
        {
            Survey();
            trials.Proves = trials.ShouldProve;
            if (trials.Proves)
            {
                Survey();
            }
        }

        return Conclude();
    }

    /// <summary>It is infinite for an excess without risk.</summary>
    public double Ratio(Trial trial)
    {
        double size = risk.Size(trial.Risk);
        if (size > NoRisk * usualSize)
        {
            return Excess(trial) / size;
        }

        return Excess(trial) > NoRisk * highest ? double.PositiveInfinity : double.NegativeInfinity;
    }

    private bool IsOver => trials.MustStop || trials.All.Any(trial => Ratio(trial) == double.PositiveInfinity);

    private double Excess(Trial trial) => trial.Return - goals.RiskFree;

    private double OwnTau(Trial trial) => risk.Power * trial.Risk / Excess(trial);

    // For a quadratic risk this is linear in τ, as long as the same weights are free.
    private double Overshoot(Trial trial) => (trial.Tau * Excess(trial)) - (risk.Power * trial.Risk);

    // A CVaR may be a small difference of gains and losses, and is then known only to the rounding of those.
    private double Scale(Trial trial) => risk.Power == 1 ? Math.Max(trial.Risk, usualSize) : trial.Risk;

    private bool IsSettled(Trial trial) => Ratio(trial) > 0 && Math.Abs(Overshoot(trial)) <= Agreement * Scale(trial);

    private bool IsExact(Trial trial) => IsSettled(trial) && trial.Fit.Gap <= Certificate.RelativeGap * trial.Risk;

    /// <summary>The ratio is flat at its top, so within rounding a settled trial is the better one.</summary>
    private Trial Best() =>
        trials.All.MaxBy(trial => Ratio(trial) * (IsSettled(trial) ? 1 + Certificate.RelativeGap : 1))!;

    /// <summary>Fits under a count are dear, so the first is made near the best τ without it.</summary>
    private double RelaxedTau(double tau)
    {
        for (int step = 0; step < RelaxedSteps && trials.Relaxed(tau) is { } weights; step++)
        {
            double own =
                risk.Power * market.Problem.Risk(weights) / (market.ReturnOf(weights.Weights) - goals.RiskFree);
            tau =
                own > 0 && risk.Size(market.Problem.Risk(weights)) > NoRisk * usualSize && double.IsFinite(own)
                    ? own
                    : tau;
        }

        return tau;
    }

    private void Climb(double tau)
    {
        var bracket = new Bracket(0, trials.All is [{ Tau: 0 } safest, ..] ? -risk.Power * safest.Risk : double.NaN);
        while (tau > 0 && (trials.All.Count == 0 || !IsOver))
        {
            var trial = trials.AtTau(tau);
            if (IsSettled(trial))
            {
                return;
            }

            if (risk.Power == 1 && Ratio(Best()) > 0)
            {
                // Dinkelbach's step, which gains until it is exact.
                tau = Best() == trial || tau != OwnTau(Best()) ? OwnTau(Best()) : 0;
                continue;
            }

            bracket.Add(tau, Excess(trial) > 0 ? Overshoot(trial) : -Math.Abs(Overshoot(trial)) - double.Epsilon);
            double narrowest = trial.Fit.HasLowestRisk ? Agreement / 100 : JumpWidth;
            tau =
                bracket.High - bracket.Low > narrowest * bracket.Low
                    ? bracket.Next(Ratio(trial) > 0 ? OwnTau(trial) : double.NaN)
                    : 0;
        }
    }

    /// <summary>Fits wherever the ceiling is above the best ratio, and climbs from each better point.</summary>
    private void Survey()
    {
        HashSet<double> tried = [];
        while (!IsOver && Best() is var best && Ratio(best) > 0)
        {
            bool isProof = trials.Proves || trials.All.All(trial => trial.Fit.Proved);
            var ceiling = Ceiling(isProof);

            // The line of this τ touches the curve of the best ratio under the corner, and so cuts that off.
            double tau =
                ceiling.Excess == 0
                    ? 0
                    : risk.Power * Math.Pow(ceiling.Excess / Ratio(best), risk.Power) / ceiling.Excess;
            if (ceiling.Ratio <= Ratio(best) * (1 + (isProof ? ProofCloseness : UsualCloseness)) || !tried.Add(tau))
            {
                return;
            }

            if (trials.AtTau(tau) is var trial && trial == Best() && !IsSettled(trial))
            {
                Climb(OwnTau(trial));
            }
        }
    }

    /// <param name="isProof">Whether to use the host's bounds, or to take the best weights so far for the best.</param>
    private RatioCeiling Ceiling(bool isProof)
    {
        double Bound(Trial trial) =>
            isProof
                ? (trial.Fit.Bound ?? double.NegativeInfinity) + (trial.Tau * goals.RiskFree)
                : trials.All.Min(other => other.Risk - (trial.Tau * Excess(other)));
        return RatioCeiling.Of([.. trials.All.Select(trial => (trial.Tau, Bound(trial)))], highest, risk);
    }

    private Found Conclude()
    {
        var best = Best();

        // Under the CVaR, weights that gain even at their worst can be blended with these until no risk is left.
        bool canShedRisk =
            market.Problem.Limits.IsConvex
            && risk.Power == 1
            && Ratio(best) > 0
            && trials.All.Any(trial => trial.Risk < OwnTau(best) * (Excess(trial) - (NoRisk * highest)));
        if (Ratio(best) == double.PositiveInfinity || canShedRisk)
        {
            var assets = trials.Safest.Fit.Estimate.RankedSupport().Select(market.Problem.NameOf);
            return new Found(
                trials.Safest,
                IsSettled: true,
                Miss: $"The {risk.RatioName} has no greatest value: some weights beat the risk-free rate with no {risk.Name} on these periods. The safest hold {Naming.List(assets)}. Leave cash out with --ignore, raise --risk-free, or use more periods."
            );
        }

        if (!(Ratio(best) > 0))
        {
            string when = trials.MustStop ? " before it was stopped" : "";
            return new Found(
                trials.Safest,
                IsSettled: true,
                Miss: $"{best.Fit.Estimator} found no weights that beat the risk-free rate{when}."
            );
        }

        double ceiling = IsExact(best) ? Ratio(best) : Ceiling(isProof: true).Ratio;
        RiskBound? bound = double.IsFinite(ceiling) ? new(Math.Pow(Excess(best) / ceiling, risk.Power), 0) : null;
        return new Found(best, IsSettled(best), bound);
    }
}
