using SparseSimplex.Numerics.Algebra;
using SparseSimplex.Numerics.Certificates;

namespace SparseSimplex.Fitting;

/// <summary>The host's measurements of one target's weights, or why it has none.</summary>
internal readonly record struct Verdict(double Risk, double Gap, FitStatus Status, DeclinedException? Refusal = null)
{
    public bool IsFarFromLowest { get; init; }

    /// <inheritdoc cref="FitResult.Bound"/>
    public double? Bound { get; init; }

    public bool Proved { get; init; }

    /// <summary>Whether a fit on the shared Gram matrix claimed more than the data bear out.</summary>
    public bool IsDoubtful { get; init; }

    /// <summary>Under a plugin's loss, the function that was made for this target.</summary>
    public LossFunction? Function { get; init; }
}

/// <summary>
/// What <see cref="Judge"/> does, for a block of least-squares targets at once: their gradients come from one product.
/// </summary>
internal sealed class BlockJudge(EstimatorInfo estimator, FitStatus claim, ColumnMatrix design, SimplexHost host)
{
    private const int Piece = 256;

    private readonly double longest = Math.Sqrt(design.SquaredNorms.ToArray().Max());

    /// <summary>
    /// A claim of the lowest risk that the gap does not prove becomes <see cref="FitStatus.Stationary"/>.
    /// </summary>
    public void Examine(ColumnMatrix targets, double[] weights, Verdict[] verdicts)
    {
        host.Team.For((targets.Columns + Piece - 1) / Piece, piece =>
        {
            int first = piece * Piece;
            int count = Math.Min(Piece, targets.Columns - first);
            Examine(
                targets.Span.Block(0, first, targets.Rows, count),
                weights.AsSpan(first * design.Columns),
                verdicts.AsSpan(first, count)
            );
        });
    }

    private void Examine(ReadOnlyMatrixSpan<double> targets, ReadOnlySpan<double> weights, Span<Verdict> verdicts)
    {
        int size = design.Columns;
        int rows = design.Rows;
        using var residualMemory = Scratch.ForMatrix(rows, targets.Columns, out MatrixSpan<double> residuals);
        using var gradientMemory = Scratch.ForMatrix(size, targets.Columns, out MatrixSpan<double> gradients);
        for (int target = 0; target < targets.Columns; target++)
        {
            var own = weights.Slice(target * size, size);
            if (Judge.SimplexFault(own, mayBeNegative: false) is { } fault)
            {
                throw new PluginException($"{estimator.Title} returned {fault}.");
            }

            targets.Column(target).CopyTo(residuals.Column(target));
            ColumnKernels.AddCombination(-1, design.Span, own, residuals.Column(target));
        }

        NarrowProduct.InStrips(host.Algebra, -2.0 / rows, design.Span, residuals, gradients);
        for (int target = 0; target < verdicts.Length; target++)
        {
            var own = weights.Slice(target * size, size);
            double risk = Vectors.Dot(residuals.Column(target), residuals.Column(target)) / rows;
            double lowest = double.PositiveInfinity;
            foreach (double slope in gradients.Column(target))
            {
                lowest = slope < lowest ? slope : lowest;
            }

            double gap = Math.Clamp(Vectors.Dot(gradients.Column(target), own) - lowest, 0, risk);

            // A limit is claimed for the whole block, so a target that the gap proves is cleared of it.
            bool isOptimal = claim != FitStatus.Stationary && IsProven(targets.Column(target), own, risk, gap);
            var otherwise = claim == FitStatus.Limit ? claim : FitStatus.Stationary;
            verdicts[target] = new Verdict(risk, gap, isOptimal ? FitStatus.Optimal : otherwise)
            {
                Bound = isOptimal ? Math.Max(0, Certificate.Of(gap, risk, 0).BoundUnder(risk).Value) : null,
                Proved = isOptimal,
            };
        }
    }

    private bool IsProven(ReadOnlySpan<double> target, ReadOnlySpan<double> weights, double risk, double gap)
    {
        // The product takes the columns as they are, so a gap below its rounding is luck.
        int rows = design.Rows;
        gap = Math.Min(risk, gap + (2 * Vectors.Epsilon * longest * Math.Sqrt(risk / rows)));
        if (Certificate.Of(gap, risk, 0).ProvesOptimality)
        {
            return true;
        }

        double mean = 0;
        foreach (int j in Vectors.Support(weights))
        {
            mean += weights[j] * Math.Sqrt(Vectors.SquaredDistance(design.Column(j), target));
        }

        double magnitude = Math.Min(longest * (longest + Vectors.Norm(target)), Loss.UsualReach * mean * mean);
        return Certificate.Of(gap, risk, 2 * magnitude / rows).ProvesOptimality;
    }
}
