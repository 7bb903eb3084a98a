using SparseSimplex.Numerics.Certificates;

namespace SparseSimplex.Numerics.Paths;

/// <summary>
/// The risk inflation criterion: the risk of a candidate's answer, plus a price for each component of its support.
/// The paper takes the risk of unconstrained least squares instead. On trending data one rescaled column then looks
/// perfect, although no weights that sum to one can rescale it.
/// </summary>
internal static class RiskInflation
{
    /// <summary>
    /// Without noise, the price is what rounding could fake: these shares of the data's size, and of the terms that
    /// cancel in a risk.
    /// </summary>
    private const double VectorRounding = 1e-31;
    private const double MatrixRounding = 1e-14;
    private const double SolverRounding = 1e-18;

    /// <summary>A candidate whose price alone rules it out is not refitted, and scores infinity.</summary>
    public static double[] Score(Problem problem, double price, IReadOnlyList<Candidate> candidates, Refitter refitter)
    {
        double[] scores = [.. candidates.Select(_ => double.PositiveInfinity)];
        int[] bySize = [.. Enumerable.Range(0, candidates.Count).OrderBy(i => candidates[i].Support.Length)];
        double least = problem is VectorProblem vector ? vector.Loss.LowerBound : 0;
        double risk = double.PositiveInfinity;
        double best = double.PositiveInfinity;
        for (int place = 0; place < bySize.Length; place++)
        {
            var candidate = candidates[bySize[place]];
            double charge = Charge(problem, price, candidate);
            if (least + charge >= best)
            {
                break;
            }

            if (place == 0 || !refitter.HaveOneAnswer(candidate, candidates[bySize[place - 1]]))
            {
                risk = refitter.OwnRisk(candidate);
            }

            scores[bySize[place]] = risk + charge;
            best = Math.Min(best, risk + charge);
        }

        return scores;
    }

    public static double Charge(Problem problem, double price, Candidate candidate) =>
        price * Math.Min(candidate.Support.Length, problem.Limits.MostNonzero);

    /// <summary>The price of one weight, for noise of this variance.</summary>
    public static double Price(Problem problem, double variance, IEnumerable<Candidate> candidates)
    {
        int size = problem.Components;
        if (problem is MatrixProblem matrix)
        {
            // The paper's price of a rank is 2⁶σ² log(m²)/n at m = 128. A spurious rank gains about 4mσ²/n, so the
            // price grows with m.
            double ofRank = size * Math.Max(Math.Log(size), 4) * variance / matrix.Measurements.Count;
            return Math.Max(ofRank, MatrixRounding * matrix.DataSize);
        }

        var densest = candidates.OrderBy(candidate => candidate.Support.Length).Last().Restore(size);
        return Math.Max(2 * variance * Math.Log(size) / problem.Rows, Rounding(((VectorProblem)problem).Loss, densest));
    }

    private static double Rounding(Loss loss, Estimate densest)
    {
        if (loss is not SquaredLoss squared)
        {
            double magnitude = loss.GradientMagnitude(densest.Weights.Span, densest.RankedSupport()[0]);
            return double.IsFinite(magnitude) ? Certificate.Of(0, 0, magnitude).Tolerance : 0;
        }

        double length = loss.MeanLength(densest.Weights.Span, out _);
        return (VectorRounding * Vectors.Dot(squared.Response.Span, squared.Response.Span) / loss.Rows)
            + (SolverRounding * length * length);
    }
}
