// Runs SCIP, as Google's OR-Tools ship it, on a model file for at most so many seconds. It prints its time, its best
// objective and its bound.
using System.Diagnostics;
using System.Globalization;
using Google.OrTools.ModelBuilder;

var model = new Model();
if (!model.ImportFromFile(args[0]))
{
    throw new InvalidDataException($"{args[0]} is no model.");
}

var solver = new Solver("scip");
solver.SetTimeLimitInSeconds(double.Parse(args[1], CultureInfo.InvariantCulture));
solver.SetSolverSpecificParameters("limits/gap = 1e-6");
var watch = Stopwatch.StartNew();
solver.Solve(model);
Console.WriteLine(
    FormattableString.Invariant($"{watch.Elapsed.TotalSeconds} {solver.ObjectiveValue} {solver.BestObjectiveBound}")
);
