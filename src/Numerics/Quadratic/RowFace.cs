using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SparseSimplex.Numerics.Algebra;

namespace SparseSimplex.Numerics.Quadratic;

/// <summary>
/// A <see cref="Face"/> under several equations Bz = 0. It factors M = H + ρB'B on the free variables, which is
/// positive definite exactly when the minimum on the face is unique. A step needs the equations to be independent
/// there.
/// </summary>
internal sealed class RowFace(WorkingSet set, RowSystem system) : IDisposable
{
    /// <summary>Equations that are this independent in the metric of M surely are so in B.</summary>
    private const double PlainlyIndependent = 1e-4;

    /// <summary>An equation of which less than this is its own depends on the others.</summary>
    private const double Independence = 1e-10;

    /// <summary>Factors under which the equations sum to less than this need no second opinion.</summary>
    private const double Cancellation = 1e-12;

    /// <summary>
    /// ρ is at least this share of the gradient. A curvature that it then swamps is lost in the gradient's rounding.
    /// </summary>
    private const double LeastRho = 1e-4;

    /// <summary>The factors of L⁻¹B' are made anew after about so many updates.</summary>
    private const int LongestLife = 200;

    private readonly CholeskyFactor factor = new();
    private readonly List<int> free = [];
    private readonly ThinQr spanned = new();
    private readonly ThinQr plain = new();

    // With M = LL', `spanned` factors L⁻¹B', and `slope` is L⁻¹(g − B'y). Both follow every change of the factor.
    private double[] slope = new double[16];
    private double[] work = new double[16];
    private double[] multipliers = [];
    private double[] coordinates = [];
    private double[] wanted = [];
    private bool isRhoRaised;

    public ReadOnlySpan<int> Free => CollectionsMarshal.AsSpan(free);

    /// <summary>y: one for each equation.</summary>
    public ReadOnlySpan<double> Multipliers => multipliers;

    /// <inheritdoc cref="Face.Rho"/>
    public double Rho { get; private set; }

    /// <summary>Whether ρ was taken from a gradient far larger than today's.</summary>
    public bool IsStale => isRhoRaised && GradientScale < LeastRho * Rho;

    private double GradientScale => LeastRho * Vectors.DotOfMagnitudes(set.Weights, set.Gradient);

    /// <summary>Holds all variables, and follows the system's equations anew.</summary>
    public void Reset()
    {
        foreach (int variable in free)
        {
            system.State(variable).IsFree = false;
        }

        free.Clear();
        factor.Clear();
        double typical = set.TypicalCurvature();
        Rho = Math.Max(typical, GradientScale);
        isRhoRaised = Rho > typical;
        spanned.Start(0, system.Count);
        multipliers = new double[system.Count];
        coordinates = new double[system.Count];
        wanted = new double[system.Count];
    }

    /// <inheritdoc cref="Face.Hold"/>
    public void Hold(int position)
    {
        system.State(free[position]).IsFree = false;
        free.RemoveAt(position);
        factor.Remove(position);
        factor.FollowRemoval(position, slope);
        for (int equation = 0; equation < system.Count; equation++)
        {
            factor.FollowRemoval(position, spanned.Column(equation));
        }

        spanned.RemoveLastRow();
    }

    public void Renumber(ReadOnlySpan<int> kept)
    {
        foreach (ref int variable in CollectionsMarshal.AsSpan(free))
        {
            variable = variable < 0 ? variable : kept.BinarySearch(variable);
        }
    }

    /// <summary>Makes a variable free, unless its column depends on those of the free ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryFree(int variable, double independence, out double curvature)
    {
        if (free.Count == work.Length)
        {
            Grow();
        }

        if (!factor.TryAppend(work, ReadColumn(variable), independence, out curvature))
        {
            return false;
        }

        factor.FollowAppend(work, system.Reduced(multipliers, variable), slope);
        ReadCoefficients(variable);
        spanned.SubtractProducts(work, wanted);
        Vectors.Scale(1 / Math.Sqrt(curvature), wanted);
        spanned.AppendRow(wanted);

        free.Add(variable);
        system.State(variable).IsFree = true;
        return true;
    }

    /// <summary>Writes factors under which the equations cancel on the free variables, if there are any.</summary>
    public bool FindDependence(Span<double> factors)
    {
        int weakest = 0;
        while (weakest < system.Count && spanned.Pivot(weakest) * Math.Sqrt(Rho) > PlainlyIndependent)
        {
            weakest++;
        }

        if (weakest == system.Count)
        {
            return false;
        }

        // The factor of M may have lost half the digits, so the verdict is taken from B itself.
        spanned.Dependence(weakest, factors);
        if (Cancels(factors))
        {
            return true;
        }

        plain.Start(free.Count, system.Count);
        for (int equation = 0; equation < system.Count; equation++)
        {
            ReadRow(equation, plain.Column(equation));
            plain.Take(equation);
            if (plain.Pivot(equation) < Independence)
            {
                plain.Dependence(equation, factors);
                return true;
            }
        }

        Refresh();
        return false;
    }

    /// <summary>Computes the factors of L⁻¹B' anew, without the rounding of their updates.</summary>
    public void Refresh()
    {
        if (spanned.Age == 0)
        {
            return;
        }

        spanned.Start(free.Count, system.Count);
        for (int equation = 0; equation < system.Count; equation++)
        {
            ReadRow(equation, spanned.Column(equation));
            factor.Solve(spanned.Column(equation));
            spanned.Take(equation);
        }
    }

    /// <summary>Takes the working set's gradient, and fits the multipliers to it on the face.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReadGradient()
    {
        if (spanned.Age > LongestLife + (2 * system.Count))
        {
            Refresh();
        }

        for (int position = 0; position < free.Count; position++)
        {
            slope[position] = system.Reduced(multipliers, free[position]);
        }

        factor.Solve(slope);
        FitMultipliers();
    }

    /// <summary>
    /// The step of the free variables to the minimum on the face at which the equations have changed by their
    /// shortfalls. It is valid until the face changes.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<double> NewtonStep(ReadOnlySpan<double> shortfalls)
    {
        FitMultipliers();
        var step = work.AsSpan(0, free.Count);
        step.Clear();
        Vectors.AddScaled(free.Count > system.Count ? -1 : 0, slope.AsSpan(0, free.Count), step);
        shortfalls.CopyTo(wanted);
        return Complete(step);
    }

    /// <summary>
    /// Straight after <see cref="TryFree"/> failed: how the free variables make up for a unit of the refused one, at
    /// the least curvature.
    /// </summary>
    public Span<double> Substitutes(int variable)
    {
        var step = work.AsSpan(0, free.Count);
        spanned.Project(step, coordinates);
        ReadCoefficients(variable);

        return Complete(step);
    }

    /// <summary>Records that a share of the Newton step was taken, which shrinks the slope by as much.</summary>
    public void Took(double share) => Vectors.Scale(1 - share, slope.AsSpan(0, free.Count));

    public void Dispose() => factor.Dispose();

    /// <summary>Given L'd apart from the equations, finds the d that changes them by what is wanted.</summary>
    private Span<double> Complete(Span<double> step)
    {
        spanned.SolveTransposed(wanted);
        spanned.AddCombination(wanted, step);
        factor.SolveTransposed(step);
        return step;
    }

    /// <summary>Moves the part of the slope that the equations explain into the multipliers.</summary>
    private void FitMultipliers()
    {
        spanned.Project(slope.AsSpan(0, free.Count), coordinates);
        spanned.Solve(coordinates);
        Vectors.AddScaled(1, coordinates, multipliers);
    }

    private bool Cancels(ReadOnlySpan<double> factors)
    {
        double largest = 0;
        foreach (int variable in Free)
        {
            largest = Math.Max(largest, Math.Abs(system.Pull(factors, variable)));
        }

        return largest <= Cancellation * Vectors.Norm(factors);
    }

    private void ReadRow(int equation, Span<double> row)
    {
        for (int position = 0; position < row.Length; position++)
        {
            row[position] = system.Coefficient(equation, free[position]);
        }
    }

    private void ReadCoefficients(int variable)
    {
        for (int equation = 0; equation < wanted.Length; equation++)
        {
            wanted[equation] = system.Coefficient(equation, variable);
        }
    }

    /// <summary>Writes a variable's entries of M against the free ones, and returns its own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double ReadColumn(int variable)
    {
        double corner = variable < 0 ? 0 : Math.Abs(set.Hessian[variable, variable]);
        for (int equation = 0; equation < wanted.Length; equation++)
        {
            double coefficient = system.Coefficient(equation, variable);
            wanted[equation] = Rho * coefficient;
            corner += Rho * coefficient * coefficient;
        }

        var others = Free;
        var hessian = variable < 0 ? [] : set.Hessian.Column(variable);
        for (int position = 0; position < others.Length; position++)
        {
            int other = others[position];
            work[position] = system.Pull(wanted, other) + (variable < 0 || other < 0 ? 0 : hessian[other]);
        }

        return corner;
    }

    private void Grow()
    {
        work = new double[2 * free.Count];
        Array.Resize(ref slope, work.Length);
    }
}
