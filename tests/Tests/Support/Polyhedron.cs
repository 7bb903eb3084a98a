using Google.OrTools.LinearSolver;

namespace SparseSimplex.Tests.Support;

/// <summary>A problem's limits in Google's solvers and in plain sums, which share nothing with ours.</summary>
internal static class Polyhedron
{
    public static Solver Glop()
    {
        var solver = Solver.CreateSolver("GLOP");
        solver.SetSolverSpecificParametersAsString(
            "primal_feasibility_tolerance:1e-11 dual_feasibility_tolerance:1e-11 use_preprocessing:false"
        );
        return solver;
    }

    /// <summary>Adds weights under the convex limits; or returns null if some bounds cross.</summary>
    public static Variable[] Weights(Solver solver, VectorProblem problem)
    {
        var limits = problem.Limits;
        var weights = solver.MakeNumVarArray(problem.Components, 0, limits.MaxWeight);
        foreach (var bound in limits.Bounds)
        {
            weights[bound.Component].SetBounds(bound.Min, Math.Min(bound.Max, limits.MaxWeight));
        }

        void Row(double[] coefficients, double min, double max)
        {
            var row = solver.MakeConstraint(min, max);
            Array.ForEach([.. weights.Zip(coefficients)], pair => row.SetCoefficient(pair.First, pair.Second));
        }

        Row([.. weights.Select(_ => 1.0)], 1, 1);
        Array.ForEach([.. limits.Rows], row => Row(row.Coefficients.ToArray(), row.Min, row.Max));
        if (problem.Floor is { } floor)
        {
            Row(floor.Values.ToArray(), floor.Minimum - 1e-13, double.PositiveInfinity);
        }

        return weights.Any(weight => weight.Lb() > weight.Ub()) || limits.Rows.Any(row => row.Min > row.Max)
            ? null
            : weights;
    }

    /// <summary>The least cost under the convex limits, or null if they conflict.</summary>
    public static double? Minimum(VectorProblem problem, double[] cost)
    {
        using var solver = Glop();
        if (Weights(solver, problem) is not { } weights)
        {
            return null;
        }

        solver.Minimize(weights.Select((weight, j) => Math.Round(cost[j], 12) * weight).ToArray().Sum());
        var status = solver.Solve();
        Assert.True(status is Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.INFEASIBLE, $"{status}");
        return status == Solver.ResultStatus.OPTIMAL ? solver.Objective().Value() : null;
    }

    public static void AssertMet(VectorProblem problem, double[] weights)
    {
        const double Slack = 1e-10;
        var limits = problem.Limits;
        void Within(double value, double min, double max, double held) =>
            Assert.InRange(value, (value == 0 ? min : Math.Max(min, held > 0 ? held : min)) - Slack, max + Slack);
        double Dot(ReadOnlyMemory<double> row) => row.ToArray().Zip(weights, (a, b) => a * b).Sum();
        Within(weights.Sum(), 1, 1, 0);
        Assert.InRange(weights.Count(weight => weight != 0), 1, limits.MaxNonzero ?? weights.Length);
        Assert.All(weights, weight => Within(weight, 0, limits.MaxWeight, limits.MinWeight));
        Assert.DoesNotContain(weights, weight => weight != 0 && weight < 1e-14);
        Assert.All(limits.Bounds, bound => Within(weights[bound.Component], bound.Min, bound.Max, bound.MinHeld));
        Assert.All(limits.Rows, row => Within(Dot(row.Coefficients), row.Min, row.Max, row.MinHeld));
        Assert.True(problem.Floor is null || Dot(problem.Floor.Values) >= problem.Floor.Minimum - Slack);
    }

    /// <summary>No weights under the convex limits are better: by the gradient's linear program, or at kinks by cutting planes.</summary>
    public static void AssertOptimal(VectorProblem problem, double[] weights)
    {
        AssertMet(problem, weights);
        double risk = problem.Loss.Value(weights);
        var gradient = new double[weights.Length];
        problem.Loss.Gradient(weights, gradient);
        double gap = gradient.Zip(weights, (slope, weight) => slope * weight).Sum() - Minimum(problem, gradient).Value;
        if (gap > 1e-8 && problem.Loss is PointwiseLoss loss)
        {
            gap = risk - CuttingPlanes.Minimize(problem, loss.Function.Value, loss.Function.Slope, weights).Lower;
        }

        Assert.InRange(gap, -1e-8, 1e-8 * (1 + Math.Abs(risk)));
    }
}
