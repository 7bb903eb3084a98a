using System.Diagnostics.CodeAnalysis;

namespace SparseSimplex.Authoring;

/// <summary>A least-squares problem that a plugin is checked on, and its variations.</summary>
internal sealed record CheckProblem(string Name, Problem Problem, Estimate Truth) : ISample
{
    public double[] Numbers() =>
        IsVector(out var loss) ? [.. loss.Design.Values.Span, .. loss.Response.Span] : Matrix.Response.ToArray();

    public CheckProblem Scaled(double factor)
    {
        double[] Scale(ReadOnlyMemory<double> values) => [.. values.ToArray().Select(value => factor * value)];

        if (IsVector(out var loss))
        {
            var design = new ColumnMatrix(loss.Rows, loss.Components, Scale(loss.Design.Values));
            return this with
            {
                Problem = new VectorProblem(new SquaredLoss(design, Scale(loss.Response)))
                {
                    Sigma = factor * Problem.Sigma,
                    Names = Problem.Names,
                    Groups = Problem.Groups,
                },
            };
        }

        if (!Matrix.Counts.IsEmpty)
        {
            return this;
        }

        var measurements = Matrix.Measurements.Restrict(
            [.. Enumerable.Range(0, Problem.Rows)],
            [.. Enumerable.Repeat(factor, Problem.Rows)]
        );
        return this with
        {
            Problem = new MatrixProblem(measurements, Scale(Matrix.Response)) { Sigma = factor * Problem.Sigma },
        };
    }

    /// <summary>The columns in reverse order, or null for a matrix problem, which has none.</summary>
    public CheckProblem? Reversed()
    {
        if (!IsVector(out var loss))
        {
            return null;
        }

        int last = loss.Components - 1;
        var design = CheckProblems.Matrix(loss.Rows, loss.Components, (i, j) => loss.Design[i, last - j]);
        return this with
        {
            Problem = new VectorProblem(new SquaredLoss(design, loss.Response))
            {
                Sigma = Problem.Sigma,
                Names = [.. Problem.Names.Reverse()],
                Groups =
                [
                    .. Problem.Groups.Select(group => new ComponentGroup(
                        group.Name,
                        group.Members.Select(j => last - j)
                    )),
                ],
            },
            Truth = Truth.WithWeights(Enumerable.Reverse(Truth.Weights.ToArray()).ToArray()),
        };
    }

    private MatrixProblem Matrix => (MatrixProblem)Problem;

    private bool IsVector([NotNullWhen(true)] out SquaredLoss? loss) =>
        (loss = (Problem as VectorProblem)?.Loss as SquaredLoss) is not null;
}
