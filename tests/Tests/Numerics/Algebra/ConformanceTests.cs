using System.Numerics;
using SparseSimplex.Numerics.Algebra;

namespace SparseSimplex.Tests.Numerics.Algebra;

/// <summary>One suite for every backend, against sums written out in full.</summary>
public sealed class ConformanceTests
{
    private static readonly Operand[] Forms = [Operand.Plain, Operand.Adjoint];
    private static readonly (int, int, int)[] Shapes =
    [
        (1, 1, 1),
        (3, 5, 2),
        (17, 7, 33),
        (270, 9, 40),
        (5, 520, 3),
        (4, 3, 2100),
        (66, 65, 37),
        (4, 3, 0),
    ];

    [Theory]
    [ClassData(typeof(Backends))]
    public void A_backend_asked_for_by_name_is_that_backend(string backend)
    {
        Assert.Equal(backend, Hosts.On(backend).Backend.Name);
        Assert.Matches(@"^\d+\.\d+", Hosts.On(backend).Backend.Version);
    }

    [Theory]
    [ClassData(typeof(Backends))]
    public void Real_and_complex_products_equal_their_sums(string backend)
    {
        var (algebra, random) = (Unshielded(backend), new Random(1));
        foreach (
            var ((m, n, k), formA, formB) in Shapes.SelectMany(shape =>
                Forms.SelectMany(a => Forms.Select(b => (shape, a, b)))
            )
        )
        {
            CheckProduct(m, n, k, formA, formB, random.Normal, entry => entry, Math.Abs, algebra.Multiply);
            CheckProduct(
                m,
                n,
                k,
                formA,
                formB,
                () => new Complex(random.Normal(), random.Normal()),
                Complex.Conjugate,
                Complex.Abs,
                algebra.Multiply
            );
        }
    }

    [Theory]
    [ClassData(typeof(Backends))]
    public void Vector_products_equal_their_sums_and_ignore_the_old_result_at_beta_zero(string backend)
    {
        var (algebra, random) = (Unshielded(backend), new Random(2));
        foreach (var (rows, columns) in ((int, int)[])[(1, 1), (7, 3), (37, 53), (2100, 600)])
        {
            var a = random.Gaussian(rows, columns);
            double[] x = random.Normals(columns),
                u = random.Normals(rows),
                y = [.. Enumerable.Repeat(double.NaN, rows)],
                v = [.. Enumerable.Repeat(1.0, columns)];
            algebra.Multiply(2, a.Span, Operand.Plain, x, 0, y);
            algebra.Multiply(2, a.Span, Operand.Adjoint, u, 3, v);
            Check.Close(a.Times(x).Select(value => 2 * value), y, 1e-11);
            Check.Close(
                Enumerable.Range(0, columns).Select(j => 3 + (2 * u.Select((value, i) => value * a[i, j]).Sum())),
                v,
                1e-11
            );
        }
    }

    [Theory]
    [ClassData(typeof(Backends))]
    public void Cholesky_and_triangular_solves_invert_a_positive_matrix(string backend)
    {
        var (algebra, random) = (Unshielded(backend), new Random(3));
        foreach (int size in (int[])[1, 6, 75])
        {
            var root = random.Gaussian(size + 5, size);
            var matrix = Sample.Matrix(size, size, (i, j) =>
                Enumerable.Range(0, root.Rows).Sum(k => root[k, i] * root[k, j])
            );
            double[] factor = [.. matrix.Values.ToArray().Select((value, k) => k % size < k / size ? 99 : value)],
                x = random.Normals(size),
                b = matrix.Times(x);
            Assert.True(algebra.TryCholesky(new(factor, size, size)));
            algebra.SolveTriangular(new(factor, size, size), Operand.Plain, new(b, size, 1));
            algebra.SolveTriangular(new(factor, size, size), Operand.Adjoint, new(b, size, 1));
            Check.Close(x, b, 1e-9);
            Assert.Equal(size * (size - 1) / 2, factor.Count(value => value == 99));
        }

        Assert.False(algebra.TryCholesky(new([1, 2, 2, 1], 2, 2)));
    }

    [Theory]
    [ClassData(typeof(Backends))]
    public void Eigenvectors_are_orthonormal_and_rebuild_the_matrix(string backend)
    {
        var (algebra, random) = (Unshielded(backend), new Random(4));
        foreach (
            var (size, rank, scale) in ((int, int, double)[])
                [(1, 1, 1), (2, 2, 1), (9, 9, 1e-20), (16, 1, 1), (40, 3, 1e9), (4, 0, 1)]
        )
        {
            CheckEigenvectors(
                size,
                rank,
                scale,
                () => scale * random.Normal(),
                entry => entry,
                Math.Abs,
                algebra.Eigendecompose
            );
            CheckEigenvectors(
                size,
                rank,
                scale,
                () => scale * new Complex(random.Normal(), random.Normal()),
                Complex.Conjugate,
                Complex.Abs,
                algebra.Eigendecompose
            );
        }
    }

    [Fact]
    public void Tiny_hermitian_matrices_are_decomposed_without_the_library()
    {
        var random = new Random(4);
        using var use = new BackendUse(Hosts.Default.Algebra.Slot);
        foreach (
            var (size, rank, scale) in ((int, int, double)[])
                [(1, 1, 1), (2, 2, 1), (4, 1, 1e-50), (8, 8, 1e50), (8, 3, 1), (4, 0, 1)]
        )
        {
            CheckEigenvectors(
                size,
                rank,
                scale,
                () => scale * new Complex(random.Normal(), random.Normal()),
                Complex.Conjugate,
                Complex.Abs,
                Hosts.Default.Algebra.Eigendecompose
            );
        }

        Assert.Equal(Hosts.Default.NamedBackend.Library is null, use.IsUsed);
    }

    [Theory]
    [ClassData(typeof(Backends))]
    public void Results_do_not_depend_on_addresses_or_threads(string backend)
    {
        const int Rows = 330,
            Columns = 300;
        _ = Hosts.On(backend);
        double[] values = new Random(5).Normals(Rows * Columns);
        var results = Enumerable
            .Range(0, 8)
            .Select(offset =>
            {
                using var host = new SimplexHost(new HostOptions { Blas = backend, Threads = 1 + (offset % 3) });
                var a = new ReadOnlyMatrixSpan<double>(
                    ((double[])[.. new double[offset], .. values]).AsSpan(offset),
                    Rows,
                    Columns
                );
                var gram = new MatrixSpan<double>(
                    new double[(Columns * Columns) + 8].AsSpan(7 - offset),
                    Columns,
                    Columns
                );
                double[] product = new double[Columns],
                    eigenvalues = new double[50];
                host.Algebra.Multiply(1, a, Operand.Adjoint, a.Column(1), 0, product);
                host.Algebra.Multiply(1, a, Operand.Adjoint, a, Operand.Plain, 0, gram);
                host.Algebra.TryCholesky(gram);
                host.Algebra.Eigendecompose(gram.Block(0, 0, 50, 50), eigenvalues);
                return (double[])[.. product, .. eigenvalues, .. gram.Values];
            })
            .ToList();
        Assert.All(results, result => Assert.True(result.AsSpan().SequenceEqual(results[0])));
    }

    [Fact]
    public void A_small_fit_names_the_backend_that_a_large_one_loads_and_has_its_weights()
    {
        using var host = new SimplexHost(new HostOptions { Blas = "auto" });
        var problem = new VectorProblem(new Random(6).Regression(60, 90, 5, 0.1).Loss);
        var before = host.Fit(problem, "neg-l2");
        Assert.Equal(
            (host.Backend.Name, host.Backend.Version, host.Backend.Library),
            (before.Backend.Name, before.Backend.Version, before.Backend.Library)
        );
        Assert.Equal(before.Weights.ToArray(), host.Fit(problem, "neg-l2").Weights.ToArray());
    }

    [Fact]
    public void A_damaged_package_is_passed_over_once_it_is_needed()
    {
        string package = Hosts.On("mkl").Backend.Library;
        Assert.SkipUnless(package.Contains("libtorch"), "This machine has an installed MKL, which comes first.");
        using var folder = new Folder();
        folder.Write(package[package.IndexOf("libtorch-", StringComparison.Ordinal)..], "damaged");
        string Library(params string[] arguments) =>
            Tool.Spawn("env", folder.Root, [$"NUGET_PACKAGES={folder.Root}", "dotnet", Tool.Assembly, .. arguments])
                .Succeeded()
                .Output;
        Assert.Contains(package, Library("info", "--blas", "auto"));
        Assert.Contains("optimal", Library("tomography", Repository.Example("synthetic-paulis.csv"), "--blas", "auto"));
    }

    [Fact]
    public void Mismatched_sizes_are_refused_before_native_code_sees_them()
    {
        var algebra = Hosts.Default.Algebra;
        Assert.Throws<ArgumentException>(() =>
            algebra.Multiply(
                1,
                new(new double[6], 2, 3),
                Operand.Plain,
                new(new double[4], 2, 2),
                Operand.Plain,
                0,
                new MatrixSpan<double>(new double[4], 2, 2)
            )
        );
        Assert.Throws<ArgumentException>(() => algebra.TryCholesky(new(new double[6], 2, 3)));
        Assert.Throws<ArgumentOutOfRangeException>(() => algebra.TryCholesky(new(new double[3], 2, 2)));
    }

    /// <summary>With even the smallest operands going to the backend.</summary>
    private static LinearAlgebra Unshielded(string backend) =>
        new(Hosts.On(backend).Algebra.Slot, new ThreadTeam(2)) { SmallWork = 0 };

    private static void CheckProduct<T>(
        int m,
        int n,
        int k,
        Operand formA,
        Operand formB,
        Func<T> draw,
        Func<T, T> conjugate,
        Func<T, double> size,
        Action<T, ReadOnlyMatrixSpan<T>, Operand, ReadOnlyMatrixSpan<T>, Operand, T, MatrixSpan<T>> multiply
    )
        where T : INumberBase<T>
    {
        // Every matrix has a stride one above its height.
        T[] Draw(int rows, int columns) => [.. Enumerable.Range(0, (rows + 1) * (columns + 1)).Select(_ => draw())];
        MatrixSpan<T> View(T[] values, int rows, int columns, Operand form) =>
            form == Operand.Plain ? new(values, rows, columns, rows + 1) : new(values, columns, rows, columns + 1);
        T At(T[] values, int rows, int columns, Operand form, int i, int j) =>
            form == Operand.Plain ? values[i + (j * (rows + 1))] : conjugate(values[j + (i * (columns + 1))]);

        T[] a = Draw(m, k),
            b = Draw(k, n),
            old = Draw(m, n),
            c = [.. old];
        T alpha = draw(),
            beta = draw();
        multiply(alpha, View(a, m, k, formA), formA, View(b, k, n, formB), formB, beta, View(c, m, n, Operand.Plain));
        var errors = c.Select(
            (actual, index) =>
                (index % (m + 1), index / (m + 1)) is var (i, j) && i < m && j < n
                    ? size(
                        actual
                            - Enumerable
                                .Range(0, k)
                                .Aggregate(beta * old[index], (sum, l) =>
                                    sum + (alpha * At(a, m, k, formA, i, l) * At(b, k, n, formB, l, j))
                                )
                    )
                    : size(actual - old[index])
        );
        Assert.InRange(errors.Max(), 0, 1e-11);
    }

    private static void CheckEigenvectors<T>(
        int size,
        int rank,
        double scale,
        Func<T> draw,
        Func<T, T> conjugate,
        Func<T, double> magnitude,
        Action<MatrixSpan<T>, Span<double>> decompose
    )
        where T : INumberBase<T>
    {
        T Sum(int count, Func<int, T> term) => Enumerable.Range(0, count).Aggregate(T.Zero, (sum, k) => sum + term(k));
        T[] root = [.. Enumerable.Range(0, size * rank).Select(_ => draw())];
        var pairs = Enumerable.Range(0, size * size).Select(k => (I: k % size, J: k / size)).ToList();
        T[] matrix =
        [
            .. pairs.Select(at => Sum(rank, k => root[at.I + (k * size)] * conjugate(root[at.J + (k * size)]))),
        ];
        T[] vectors = [.. pairs.Select((at, k) => at.I < at.J ? T.One : matrix[k])];
        var values = new double[size];
        decompose(new MatrixSpan<T>(vectors, size, size), values);

        Assert.Equal(values.Order(), values);
        Assert.InRange(
            pairs.Max(at =>
                magnitude(
                    Sum(size, k => conjugate(vectors[k + (at.I * size)]) * vectors[k + (at.J * size)])
                        - (at.I == at.J ? T.One : T.Zero)
                )
            ),
            0,
            1e-12
        );
        Assert.InRange(
            pairs
                .Select(
                    (at, index) =>
                        magnitude(
                            Sum(size, k =>
                                T.CreateChecked(values[k])
                                * vectors[at.I + (k * size)]
                                * conjugate(vectors[at.J + (k * size)])
                            ) - matrix[index]
                        )
                )
                .Max(),
            0,
            1e-11 * scale * scale
        );
    }
}
