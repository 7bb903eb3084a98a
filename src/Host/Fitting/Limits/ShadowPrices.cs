using SparseSimplex.Numerics.Certificates;
using SparseSimplex.Numerics.Sessions;
using SparseSimplex.Numerics.Simplex;

namespace SparseSimplex.Fitting;

/// <summary>
/// Finds the limits that an answer lies on, and their multipliers. Those of a convex problem's optimum are the
/// multipliers of the linear program that has its gradient for a cost.
/// </summary>
internal sealed class ShadowPrices
{
    /// <summary>A weight or a sum this close to a limit lies on it.</summary>
    private const double Closeness = 1e-9;

    private readonly VectorProblem problem;
    private readonly double[] weights;
    private readonly Region region;
    private readonly bool arePriced;

    // Each component's gradient less all multipliers but its own bounds', and each row's multiplier.
    private readonly double[] reduced;
    private readonly double[] rowPrices;

    // Of several limits that coincide, the first takes the price.
    private readonly HashSet<(int Item, bool IsUpper)> taken = [];

    private ShadowPrices(VectorProblem problem, FitResult fit, ILinearAlgebra algebra)
    {
        this.problem = problem;
        weights = fit.Weights.ToArray();
        int[] support = fit.Estimate.Support();
        region = Region.Under(problem);
        region = fit.HasLowestRisk ? region : region.Holding(support, problem);
        var tangents = fit.Estimate.Tangents;
        if (problem.Loss.MayHaveKinks)
        {
            using var session = new VectorSession(problem, new FitContext(), algebra);
            tangents = session
                .Minimize(new Subproblem { Support = fit.HasLowestRisk ? null : support, Holds = !fit.HasLowestRisk })
                .Tangents;
        }

        arePriced =
            fit.HasLowestRisk || Certificate.Of(problem.Loss, weights, region, tangents: tangents).ProvesOptimality;
        reduced = new double[weights.Length];
        problem.Loss.Underestimate(weights, tangents, reduced);
        double[]? own = region.Rows?.MultipliersOf(fit.Estimate);
        bool ownWillDo =
            own is not null
            && Certificate.Of(problem.Loss, weights, region, tangents: tangents, multipliers: own).ProvesOptimality;
        double[] multipliers = ownWillDo ? own! : LinearMinimum.Multipliers(reduced, region);
        rowPrices = region.Rows?.InOwnUnits(multipliers) ?? [];
        reduced = region.Rows?.Purchases is { } purchases
            ? purchases.AtMargin(Reduced(purchases.Repeat(reduced), purchases.Lift(region), multipliers), weights)
            : Reduced(reduced, region, multipliers);
    }

    public static List<BindingLimit> Of(Problem given, FitResult fit, ILinearAlgebra algebra)
    {
        if (given is not VectorProblem problem || (problem.Limits == WeightLimits.None && problem.Floor is null))
        {
            return [];
        }

        var prices = new ShadowPrices(problem, fit, algebra);
        List<BindingLimit> binding = [];
        foreach (var limit in NamedLimit.Of(problem))
        {
            if (limit.Kind == LimitKind.MaxNonzero && fit.Estimate.Nonzero == limit.Value && !fit.HasLowestRisk)
            {
                binding.Add(new BindingLimit(limit, null));
            }
            else if (prices.PriceOf(limit) is { } price)
            {
                binding.Add(new BindingLimit(limit, prices.arePriced ? price : null));
            }
        }

        return binding;
    }

    private static double[] Reduced(double[] gradient, Region region, double[] multipliers)
    {
        region.Rows?.Tilt(multipliers, gradient);
        Vectors.Shift(-Certificate.Level(gradient, region), gradient);
        return gradient;
    }

    /// <summary>Null if the weights do not lie on the limit.</summary>
    private double? PriceOf(NamedLimit limit)
    {
        bool isUpper = limit.Kind is LimitKind.Max or LimitKind.MaxWeight or LimitKind.MaxTurnover;
        double Claim(int item, double multiplier) =>
            taken.Add((item, isUpper)) ? Math.Max(0, isUpper ? -multiplier : multiplier) : 0;
        if (limit.Kind == LimitKind.MinReturn || limit.Row is not null)
        {
            var row = limit.Row is { } index ? problem.Limits.Rows[index] : new LinearLimit("", problem.Floor!.Values);
            int place = limit.Row ?? (rowPrices.Length - 1);
            return Math.Abs(row.ValueAt(weights) - limit.Value) <= Closeness * row.Size
                ? Claim(~place, rowPrices[place])
                : null;
        }

        int[] concerned = limit.Component is { } own ? [own] : Vectors.Support(weights);
        int[] lying = Array.FindAll(concerned, j => Math.Abs(weights[j] - limit.Value) <= Closeness);
        if (limit.Kind == LimitKind.MaxNonzero || lying.Length == 0)
        {
            return null;
        }

        return lying.Sum(j => weights[j] == 0 && region.Support is not null ? 0 : Claim(j, reduced[j]));
    }
}
