using SparseSimplex.Fitting;

namespace SparseSimplex.Suites.Scenarios;

/// <summary>
/// Puts a suite's loss in the place of an instance's squared one, for fitting, tuning and scoring alike.
/// </summary>
internal static class LossSwap
{
    public static Instance Apply(Instance instance, PluginUse? use, SimplexHost host)
    {
        if (use is null)
        {
            return instance;
        }

        var choice = LossChoice.Of(host, use.Id, use.Parameters);
        (ColumnMatrix Design, ReadOnlyMemory<double> Response) DataOf(Problem problem) =>
            (problem as VectorProblem)?.Loss switch
            {
                SquaredLoss loss => (loss.Design, loss.Response),
                PointwiseLoss loss => (loss.Design, loss.Response),
                _ => throw new InvalidInputException(
                    $"The loss {use.Id} needs a design and a response, and these instances are of another kind."
                ),
            };

        var (design, response) = DataOf(instance.Problem);
        var fitted = choice.Fitted(design, response);
        VectorProblem? HeldOut(Problem? problem)
        {
            if (problem is null)
            {
                return null;
            }

            var (rows, values) = DataOf(problem);
            return ((VectorProblem)problem).WithLoss(choice.HeldOut(rows, values, (fitted as PointwiseLoss)?.Function));
        }

        return new Instance(((VectorProblem)instance.Problem).WithLoss(fitted, HeldOut(instance.Problem.Validation)))
        {
            Truth = instance.Truth,
            Test = HeldOut(instance.Test),
            Metrics = instance.Metrics,
        };
    }
}
