using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SparseSimplex.Numerics.Quadratic;

/// <summary>
/// The nearest few columns of each column, whatever their order. Distances are those between random projections, and
/// a mistake costs only time.
/// </summary>
internal sealed class Neighbours
{
    /// <summary>One on either side along a grid, and one to bridge an uneven spacing.</summary>
    private const int PerColumn = 3;

    /// <summary>The lanes of a <see cref="Vector256{T}"/>. A curve almost never crosses itself in so many.</summary>
    private const int Projections = 4;

    /// <summary>The search looks at most so far each way along the first projection.</summary>
    private const int Window = 32;

    private readonly int[] nearest;
    private readonly int stride = PerColumn;

    /// <summary>For so many columns that stand in the grid's order, which spares the search.</summary>
    public Neighbours(int columns)
    {
        stride = 1;
        nearest = new int[columns];
        for (int j = 0; j < columns; j++)
        {
            nearest[j] = Math.Abs(j - 1);
        }
    }

    public Neighbours(ColumnMatrix columns, ILinearAlgebra algebra)
    {
        var points = Project(columns, algebra);
        double[] keys = new double[points.Length];
        int[] order = new int[points.Length];
        for (int j = 0; j < points.Length; j++)
        {
            keys[j] = points[j][0];
            order[j] = j;
        }

        Array.Sort(keys, order);
        nearest = new int[PerColumn * points.Length];
        for (int rank = 0; rank < order.Length; rank++)
        {
            FindNearest(points, keys, order, rank);
        }
    }

    /// <summary>Other columns near this one. Two are neighbours if either lists the other.</summary>
    public ReadOnlySpan<int> Of(int column) => nearest.AsSpan(stride * column, stride);

    private static ReadOnlySpan<Vector256<double>> Project(ColumnMatrix columns, ILinearAlgebra algebra)
    {
        var random = new Random(0);
        double[] directions = new double[columns.Rows * Projections];
        foreach (ref double entry in directions.AsSpan())
        {
            entry = random.NextDouble() - 0.5;
        }

        double[] points = new double[Projections * columns.Columns];
        algebra.Multiply(
            1,
            new MatrixSpan<double>(directions, columns.Rows, Projections),
            Operand.Adjoint,
            columns.Span,
            Operand.Plain,
            0,
            new MatrixSpan<double>(points, Projections, columns.Columns)
        );
        return MemoryMarshal.Cast<double, Vector256<double>>(points);
    }

    private void FindNearest(ReadOnlySpan<Vector256<double>> points, double[] keys, int[] order, int rank)
    {
        int own = order[rank];
        var found = nearest.AsSpan(PerColumn * own, PerColumn);
        Span<double> distances = stackalloc double[PerColumn];
        found.Fill(Math.Abs(own - 1));
        distances.Fill(double.PositiveInfinity);

        // The two ends move outwards, the closer one first, until the first projection alone is too far.
        for (int below = rank - 1, above = rank + 1; above - below <= 2 * Window; )
        {
            double down = below >= 0 ? keys[rank] - keys[below] : double.PositiveInfinity;
            double up = above < keys.Length ? keys[above] - keys[rank] : double.PositiveInfinity;
            double apart = down < up ? down : up;
            if (!(apart * apart < distances[^1]))
            {
                return;
            }

            int other = order[down < up ? below-- : above++];
            var difference = points[other] - points[own];
            double distance = Vector256.Dot(difference, difference);
            for (int place = PerColumn - 1; place >= 0 && distance < distances[place]; place--)
            {
                if (place + 1 < PerColumn)
                {
                    distances[place + 1] = distances[place];
                    found[place + 1] = found[place];
                }

                distances[place] = distance;
                found[place] = other;
            }
        }
    }
}
