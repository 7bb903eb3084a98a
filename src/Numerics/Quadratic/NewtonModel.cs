using System.Runtime.CompilerServices;
using SparseSimplex.Numerics.Algebra;

namespace SparseSimplex.Numerics.Quadratic;

/// <summary>
/// The second-order expansion of a row loss around a predictor v. With row curvatures h, it has zⱼ = √h ∘ (xⱼ − v).
/// </summary>
internal sealed class NewtonModel : FactorModel
{
    /// <summary>The share of the risk that the least curvature may add.</summary>
    private const double AddedRisk = 1e-9;

    private readonly double[] centre;
    private readonly double[] slopes;
    private readonly double[] rootCurvatures;
    private readonly double[] work;

    /// <param name="design">X.</param>
    /// <param name="centre">v.</param>
    /// <param name="slopes">The risk's derivative by each entry of v.</param>
    /// <param name="rootCurvatures">√h.</param>
    /// <param name="sumsToOne">See <see cref="QuadraticModel.SumsToOne"/>.</param>
    /// <param name="algebra">The backend.</param>
    public NewtonModel(
        ColumnMatrix design,
        double[] centre,
        double[] slopes,
        double[] rootCurvatures,
        bool sumsToOne,
        ILinearAlgebra algebra
    )
        : base(design, 1, sumsToOne, algebra)
    {
        this.centre = centre;
        this.slopes = slopes;
        this.rootCurvatures = rootCurvatures;
        work = new double[centre.Length];
        ExtraMagnitude = Vectors.DotOfMagnitudes(slopes, centre);
    }

    /// <summary>A likelihood's unit is fixed, so a tiny weight that carries a rare row is no dust.</summary>
    public static NewtonModel OfLikelihood(IRowLoss loss, double[] centre, bool sumsToOne, ILinearAlgebra algebra)
    {
        var slopes = new double[centre.Length];
        var rootCurvatures = new double[centre.Length];
        loss.Differentiate(centre, slopes, rootCurvatures);
        return new NewtonModel(loss.Design, centre, slopes, rootCurvatures, sumsToOne, algebra) { OwnLength = 1 };
    }

    /// <summary>
    /// Far from its bend a row's curvature underflows, and a quadratic without any has no scale. This gives each
    /// row so little that doubling all predictors would add a billionth of the risk.
    /// </summary>
    public void KeepCurved(double risk)
    {
        double least = Math.Sqrt(AddedRisk * Math.Max(risk, 1e-100) / (centre.Length + Vectors.Dot(centre, centre)));
        for (int i = 0; i < centre.Length; i++)
        {
            rootCurvatures[i] = Math.Max(rootCurvatures[i], least);
        }
    }

    /// <summary>Writes the loss's own gradient at the centre.</summary>
    public void CentreGradient(ReadOnlySpan<int> wanted, Span<double> gradient) =>
        Correlate(1, slopes, wanted, gradient);

    public override void Survey(Span<double> vertexValues, Span<double> lengths)
    {
        for (int j = 0; j < Size; j++)
        {
            FillColumn(j, 0, work);
            lengths[j] = Vectors.Norm(work);
            vertexValues[j] = Vectors.Dot(Data.Column(j), slopes) + (lengths[j] * lengths[j] / 2);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Evaluate(ReadOnlySpan<double> weights, ReadOnlySpan<int> wanted, Span<double> gradient)
    {
        Algebra.Multiply(1, Data.Span, Operand.Plain, weights, 0, work);
        double value = 0;
        for (int i = 0; i < work.Length; i++)
        {
            double change = work[i] - centre[i];
            double added = rootCurvatures[i] * (rootCurvatures[i] * change);
            value += change * (slopes[i] + (added / 2));
            work[i] = slopes[i] + added;
        }

        Correlate(1, work, wanted, gradient);
        return value;
    }

    protected override void FillColumn(int component, int top, Span<double> part) =>
        ColumnKernels.WeighDifference(
            rootCurvatures.AsSpan(top),
            Data.Column(component)[top..],
            SumsToOne ? 1 : 0,
            centre.AsSpan(top),
            part
        );
}
