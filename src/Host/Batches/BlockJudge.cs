using SparseSimplex.Fitting;
using SparseSimplex.Numerics.Algebra;
using SparseSimplex.Numerics.Solvers;

namespace SparseSimplex.Batches;

/// <summary>The host's measurements of one target's weights, or why it has none.</summary>
internal readonly record struct Verdict(double Risk, double Gap, FitStatus Status, DeclinedException? Refusal = null);

/// <summary>What <see cref="Judge"/> does, for a block of least-squares targets at once: their gradients come from one product.</summary>
internal static class BlockJudge
{
    private const int Piece = 256;

    public static Verdict[] Examine(EstimatorInfo estimator, FitStatus claim, ColumnMatrix design, ColumnMatrix targets, double[] weights, SimplexHost host)
    {
        var verdicts = new Verdict[targets.Columns];
        host.Team.For((targets.Columns + Piece - 1) / Piece, piece =>
        {
            int first = piece * Piece, count = Math.Min(Piece, targets.Columns - first);
            Examine(estimator, claim, design, targets.Span.Block(0, first, targets.Rows, count), weights.AsSpan(first * design.Columns), host.Algebra, verdicts.AsSpan(first, count));
        });
        return verdicts;
    }

    private static void Examine(EstimatorInfo estimator, FitStatus claim, ColumnMatrix design, ReadOnlyMatrixSpan<double> targets, ReadOnlySpan<double> weights, LinearAlgebra algebra, Span<Verdict> verdicts)
    {
        int size = design.Columns, rows = design.Rows;
        using Scratch residualMemory = Scratch.ForMatrix(rows, targets.Columns, out MatrixSpan<double> residuals), gradientMemory = Scratch.ForMatrix(size, targets.Columns, out MatrixSpan<double> gradients);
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

        algebra.Multiply(-2.0 / rows, design.Span, Operand.Adjoint, residuals, Operand.Plain, 0, gradients);
        double longest = Math.Sqrt(design.SquaredNorms.ToArray().Max());
        for (int target = 0; target < verdicts.Length; target++)
        {
            double risk = Vectors.Dot(residuals.Column(target), residuals.Column(target)) / rows, lowest = double.PositiveInfinity;
            foreach (double slope in gradients.Column(target))
            {
                lowest = slope < lowest ? slope : lowest;
            }

            double gap = Math.Max(0, Vectors.Dot(gradients.Column(target), weights[(target * size)..]) - lowest);
            bool isProven = Certificate.Of(gap, risk, 2 * longest * (longest + Vectors.Norm(targets.Column(target))) / rows).ProvesOptimality;

            // A limit is claimed for the whole block, so a target that the gap proves is cleared of it.
            verdicts[target] = new Verdict(risk, gap, claim == FitStatus.Stationary ? claim : isProven ? FitStatus.Optimal : claim == FitStatus.Limit ? claim : FitStatus.Stationary);
        }
    }
}
