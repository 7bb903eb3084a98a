using SparseSimplex.Numerics.States;

namespace SparseSimplex.Authoring;

/// <summary>Small seeded problems of every kind.</summary>
internal sealed class CheckProblems(SimplexHost host)
{
    private const int GroupSize = 4;

    private static readonly int[] Sizes = [2, 3, 5, 8, 12, 20, 39, 60];

    private static readonly LossFunction SoftAbsolute = new(
        (prediction, response) => double.Hypot(1, prediction - response),
        (prediction, response) => (prediction - response) / double.Hypot(1, prediction - response)
    );

    public static IEnumerable<CheckProblem> OfManySizes() =>
        Sizes.Select(size => Regression($"{size} components", 10, size, 0.1));

    public CheckProblem[] Ordinary() =>
        [
            Regression("a tall regression", 60, 20, 0.05),
            Regression("a wide regression", 40, 60, 0.05),
            Expectations("Pauli expectations", 3, 50, 0.02),
            Counts("counts", 2),
        ];

    public IEnumerable<CheckProblem> Large() =>
        [
            Regression("a large regression", 300, 900, 0.05),
            Expectations("a large state", 7, 3000, 0.01),
            Counts("many counts", 5),
        ];

    public IEnumerable<CheckProblem> Varied()
    {
        var (loss, truth) = Draw(50, 12, 0.1, null);
        CheckProblem With(string name, Loss other, WeightLimits? limits = null) =>
            new(name, Labelled(other, limits), truth);
        yield return With("weights capped at 0.3", loss, new WeightLimits { MaxWeight = 0.3 });
        yield return With(
            "at most 2 weights of at least 0.3",
            loss,
            new WeightLimits { MaxNonzero = 2, MinWeight = 0.3 }
        );
        yield return With("a portfolio", new MeanVarianceLoss(loss.Design, 0.5));
        yield return With(
            "a mixture likelihood",
            new MixtureLoss(Matrix(50, 12, (i, j) => Math.Exp(loss.Design[i, j])))
        );
        yield return With(
            "a logistic loss",
            new LogisticLoss(loss.Design, loss.Response.ToArray().Select(value => value > 0 ? 1.0 : 0).ToArray())
        );
        yield return With("a plugin's loss", new PointwiseLoss(loss.Design, loss.Response, SoftAbsolute));
        yield return Regression("an exact fit", 20, 40, 0);
        yield return Expectations("exact expectations", 3, 50, 0);
    }

    public IEnumerable<CheckProblem> Degenerate()
    {
        yield return Regression("one component", 20, 1, 0.1);
        yield return Expectations("one expectation", 1, 1, 0.1);
        yield return Counts("one qubit", 1);
        yield return Regression("one row", 1, 8, 0.1);
        yield return Regression("duplicate columns", 30, 12, 0.1, (matrix, i, j) => matrix[i, j / 2]);
        yield return Regression("nearly duplicate columns", 30, 12, 0.1, (matrix, i, j) =>
            matrix[i, j / 2] + (1e-9 * matrix[i, j])
        );
        yield return Regression("all-zero columns", 30, 12, 0.1, (matrix, i, j) => j % 3 == 0 ? 0 : matrix[i, j]);
        yield return Regression("nothing but zeros", 10, 5, 0, (_, _, _) => 0);
        yield return Regression("far more columns than rows", 6, 150, 0.1);
        var design = Draw(30, 12, 0, null).Loss.Design;
        double[] vertex = [1, .. new double[11]];
        yield return new CheckProblem(
            "a target that equals a column",
            Labelled(new SquaredLoss(design, design.Column(0).ToArray())),
            new Estimate(vertex, FitStatus.Stationary)
        );
    }

    public static ColumnMatrix Matrix(int rows, int columns, Func<int, int, double> entry) =>
        new(rows, columns, Enumerable.Range(0, rows * columns).Select(k => entry(k % rows, k / rows)).ToArray());

    /// <summary>
    /// The components are x1, x2 and so on, in groups of four. The last is in two groups, and the first in none.
    /// </summary>
    private static VectorProblem Labelled(Loss loss, WeightLimits? limits = null, double? sigma = null)
    {
        int size = loss.Components;
        var runs = Enumerable.Range(1, size - 1).Chunk(GroupSize).Append([size / 2, size - 1]);
        return new VectorProblem(loss)
        {
            Limits = limits ?? WeightLimits.None,
            Sigma = sigma,
            Names = [.. Enumerable.Range(1, size).Select(number => $"x{number}")],
            Groups = [.. runs.Select((members, index) => new ComponentGroup($"g{index + 1}", members))],
        };
    }

    private static CheckProblem Regression(
        string name,
        int rows,
        int columns,
        double sigma,
        Func<ColumnMatrix, int, int, double>? shape = null
    )
    {
        var (loss, truth) = Draw(rows, columns, sigma, shape);
        return new CheckProblem(name, Labelled(loss, sigma: sigma == 0 ? 0 : null), truth);
    }

    private CheckProblem Expectations(string name, int qubits, int count, double sigma)
    {
        var random = new Random(qubits);
        var paulis = host.Measurements.Paulis([.. RandomStates.PauliWords(qubits, count, random)]);
        var truth = RandomStates.Draw(1 << qubits, 2, isReal: false, host.Algebra, random);
        double[] values = paulis.Apply(truth);
        return new CheckProblem(
            name,
            new MatrixProblem(paulis, values.Select(value => value + (sigma * random.NextNormal())).ToArray())
            {
                Sigma = sigma,
            },
            truth
        );
    }

    private CheckProblem Counts(string name, int qubits)
    {
        string[] words = [""];
        for (int qubit = 0; qubit < qubits; qubit++)
        {
            words = [.. words.SelectMany(word => "XYZ".Select(letter => word + letter))];
        }

        var bases = host.Measurements.Bases(words);
        var truth = RandomStates.Draw(1 << qubits, 2, isReal: false, host.Algebra, new Random(qubits));
        double[] counts = [.. bases.Apply(truth).Select(probability => Math.Round(200 * probability))];
        return new CheckProblem(name, MatrixProblem.FromCounts(bases, counts, words.Length), truth);
    }

    private static (SquaredLoss Loss, Estimate Truth) Draw(
        int rows,
        int columns,
        double sigma,
        Func<ColumnMatrix, int, int, double>? shape
    )
    {
        var random = new Random(rows + columns);
        var gaussian = Matrix(rows, columns, (_, _) => random.NextNormal());
        var design = shape is null ? gaussian : Matrix(rows, columns, (i, j) => shape(gaussian, i, j));
        double[] truth =
            columns < 4 ? [1, .. new double[columns - 1]] : [0.4, 0.3, 0.2, 0.1, .. new double[columns - 4]];
        random.Shuffle(truth);
        return (
            new SquaredLoss(
                design,
                design.Combine(truth).Select(value => value + (sigma * random.NextNormal())).ToArray()
            ),
            new Estimate(truth, FitStatus.Stationary)
        );
    }
}
