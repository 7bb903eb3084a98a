using SparseSimplex.Numerics.Quadratic;

namespace SparseSimplex.Numerics.Subsets;

/// <summary>
/// A quadratic risk on some components' simplex as β'Aβ, less a constant. A column of A comes from the gradient at a
/// vertex, and is computed when it is first wanted.
/// </summary>
internal sealed class VertexForm
{
    /// <summary>The columns are forgotten when they hold more numbers than this.</summary>
    private const int MostKept = 1 << 23;

    private readonly QuadraticModel model;
    private readonly double[]?[] columns;
    private readonly int[] pool;
    private readonly double[] vertex;
    private readonly double[] gradient;
    private readonly double constant;
    private long kept;

    /// <param name="model">The risk.</param>
    /// <param name="pool">The components, in the order of A.</param>
    /// <param name="lowestRisk">That of the convex problem.</param>
    public VertexForm(QuadraticModel model, int[] pool, double lowestRisk)
    {
        this.model = model;
        this.pool = pool;
        columns = new double[]?[pool.Length];
        vertex = new double[model.Size];
        gradient = new double[model.Size];
        model.Survey(gradient, new double[model.Size]);
        Diagonal = Vectors.Gather(gradient, pool);

        // The survey is right up to a constant, which one column tells. Ours keeps A positive definite, by a margin.
        Vectors.Shift(Column(0)[0] - Diagonal[0], Diagonal);
        double bestVertex = Diagonal.Min();
        constant = Math.Abs(bestVertex - lowestRisk) - (2 * Math.Min(0, Math.Min(bestVertex, lowestRisk)));
        columns[0] = null;
        Vectors.Shift(constant, Diagonal);
    }

    public double[] Diagonal { get; }

    public double[] Column(int component)
    {
        if (columns[component] is { } known)
        {
            return known;
        }

        if ((kept += pool.Length) > MostKept)
        {
            Array.Clear(columns);
            kept = 0;
        }

        vertex[pool[component]] = 1;
        double risk = model.Evaluate(vertex, pool, gradient);
        vertex[pool[component]] = 0;
        double[] column = Vectors.Gather(gradient, pool);
        Vectors.Scale(0.5, column);
        Vectors.Shift(risk + constant - column[component], column);
        return columns[component] = column;
    }
}
