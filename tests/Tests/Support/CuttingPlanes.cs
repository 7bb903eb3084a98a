using Google.OrTools.LinearSolver;

namespace SparseSimplex.Tests.Support;

/// <summary>Kelley's method on Google's GLOP: a second solver for any convex function of the predictions.</summary>
internal static class CuttingPlanes
{
    /// <summary>A lower bound on the least mean loss, and the loss of the best weights found.</summary>
    public static (double Lower, double Upper) Minimize(
        VectorProblem problem,
        Func<double, double, double> value,
        Func<double, double, double> slope,
        double[] start = null
    )
    {
        var loss = (PointwiseLoss)problem.Loss;
        var (design, response) = (loss.Design, loss.Response.ToArray());
        using var solver = Polyhedron.Glop();
        var weights = Polyhedron.Weights(solver, problem);
        var predictions = solver.MakeNumVarArray(design.Rows, double.NegativeInfinity, double.PositiveInfinity);
        var terms = solver.MakeNumVarArray(design.Rows, -1e4, double.PositiveInfinity);
        LinearExpr Weighted(Func<int, double> factor) =>
            weights.Select((weight, j) => factor(j) * weight).ToArray().Sum();

        for (int i = 0; i < design.Rows; i++)
        {
            solver.Add(Weighted(j => design[i, j]) == predictions[i]);
        }

        solver.Minimize(terms.Sum() * (1.0 / design.Rows));
        double[] at = design.Times(start ?? [.. weights.Select(_ => 1.0 / design.Columns)]);
        double lower = double.NegativeInfinity;
        double upper = double.PositiveInfinity;
        for (int round = 0; round < 60 && !(upper - lower < 1e-9); round++)
        {
            for (int i = 0; i < at.Length; i++)
            {
                double tilt = slope(at[i], response[i]);
                solver.Add(terms[i] - (tilt * predictions[i]) >= value(at[i], response[i]) - (tilt * at[i]));
            }

            Assert.Equal(Solver.ResultStatus.OPTIMAL, solver.Solve());
            lower = solver.Objective().Value();
            at = design.Times([.. weights.Select(weight => weight.SolutionValue())]);
            upper = Math.Min(upper, at.Zip(response, value).Average());
        }

        return (lower, upper);
    }
}
