using SparseSimplex.Files.Tables;
using SparseSimplex.Numerics.Matching;

namespace SparseSimplex.Jobs.Control;

/// <summary>
/// Synthetic difference in differences (Arkhangelsky, Athey, Hirshberg, Imbens and Wager 2021). The estimator gives the
/// donors' weights, and those of the periods are always the exact ones.
/// </summary>
internal sealed class DifferenceInDifferences : Method
{
    /// <summary>The periods' ridge, in units of the noise. It only makes their weights unique.</summary>
    private const double TimeRidge = 1e-6;

    private readonly ILinearAlgebra algebra;

    public DifferenceInDifferences(Panel panel, JobOptions options, ILinearAlgebra algebra)
        : base(panel, options)
    {
        this.algebra = algebra;
        if (panel.Before < 2 || panel.Cast.Donors.Length < FewestDonors)
        {
            throw new InvalidInputException(
                $"--method sdid needs at least 2 periods before --start and 2 donors, and {panel.Outcomes.Source} has {panel.Before} and {panel.Cast.Donors.Length}."
            );
        }
    }

    public override string RiskName => "mean squared gap before the treatment, plus the ridge";

    public override int FewestDonors => 2;

    /// <summary>ζ, whose square weighs the ridge on the donors' weights.</summary>
    public double Zeta(Cast cast) =>
        Math.Pow((double)cast.Treated.Length * (Panel.Times.Length - Panel.Before), 0.25) * Noise(cast);

    public override VectorProblem Pose(Cast cast)
    {
        double[] treated = Panel.MeanOf(cast.Treated);
        return Pose(
            cast,
            Ridged(
                Panel.Before,
                cast.Donors.Length,
                (row, j) => Panel.Outcomes[row, cast.Donors[j]] - treated[row],
                Zeta(cast)
            )
        );
    }

    public override Counterfactual Describe(Cast cast, ReadOnlySpan<double> weights)
    {
        double[] gaps = Gaps(cast, weights);
        double[] timeWeights = TimeWeights(cast);
        double level = Vectors.Dot(timeWeights, gaps);
        Vectors.Shift(-level, gaps);
        return new Counterfactual(gaps, level, timeWeights);
    }

    /// <summary>
    /// The mean square of a blend of some differences, once the best constant is taken off, plus ζ²‖β‖². But for its
    /// divisor, that is a variance with a ridge.
    /// </summary>
    private static MeanVarianceLoss Ridged(int rows, int columns, Func<int, int, double> difference, double zeta)
    {
        double scale = Math.Sqrt((rows - 1.0) / rows);
        double[] values =
        [
            .. Enumerable.Range(0, rows * columns).Select(cell => scale * difference(cell % rows, cell / rows)),
        ];
        return new MeanVarianceLoss(new ColumnMatrix(rows, columns, values), tau: 0) { Ridge = zeta * zeta };
    }

    /// <summary>σ: the deviation of the donors' changes from one period to the next, before the treatment.</summary>
    private double Noise(Cast cast) =>
        Series.Deviation([
            .. cast.Donors.SelectMany(unit => Series.Steps(Panel.Outcomes.Column(unit)[..Panel.Before].ToArray())),
        ]);

    private double[] TimeWeights(Cast cast)
    {
        double[] later = Array.ConvertAll(cast.Donors, unit =>
            Panel.Outcomes.Column(unit)[Panel.Before..].ToArray().Average()
        );
        var loss = Ridged(
            later.Length,
            Panel.Before,
            (j, row) => Panel.Outcomes[row, cast.Donors[j]] - later[j],
            TimeRidge * Noise(cast)
        );
        return LeastNorm.Minimize(loss, algebra)
            ?? throw new DeclinedException(
                "Rounding kept the weights of the periods from converging. Rescale the outcomes."
            );
    }
}
