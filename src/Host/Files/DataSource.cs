using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using SparseSimplex.Files.Alignment;
using SparseSimplex.Files.Tables;

namespace SparseSimplex;

/// <summary>
/// A job's data: a file, or numbers in memory. A string converts to a file, and an array of numbers to one column.
/// Arrays are copied when the source is made, unless a method says otherwise. In them, NaN is a gap.
/// </summary>
public sealed class DataSource
{
    private Func<string, Table>? makeTable;
    private bool isNamed;

    private DataSource() { }

    /// <summary>What messages call the data.</summary>
    internal string Name { get; private set; } = "the array";

    internal string? Path { get; private init; }

    /// <summary>Whether the caller gave an array for each column, and so settled which way the table runs.</summary>
    internal bool ListsColumns { get; private init; }

    /// <summary>For an image: its height, width and number of bands.</summary>
    internal int[]? CubeShape { get; private init; }

    internal ReadOnlyMemory<double> CubeValues { get; private init; }

    internal IEnumerable<(string Basis, string Outcome, double Count)>? Counts { get; private init; }

    internal IReadOnlyList<Complex>? ComplexEntries { get; private init; }

    /// <summary>See <see cref="FromFile"/>.</summary>
    [return: NotNullIfNotNull(nameof(path))]
    public static implicit operator DataSource?(string? path) => path is null ? null : FromFile(path);

    /// <summary>One column of numbers.</summary>
    [return: NotNullIfNotNull(nameof(column))]
    public static implicit operator DataSource?(double[]? column) => column is null ? null : FromColumns([column]);

    /// <summary>
    /// A file in any format that the tool reads. A sheet, an array or a table's number may follow a colon.
    /// </summary>
    public static DataSource FromFile(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return new DataSource { Path = path, Name = path };
    }

    /// <summary>A table with an array for each row, such as each observation.</summary>
    /// <param name="rows">The rows, of one length.</param>
    /// <param name="names">A name for each column. Without them the columns are numbered from 1.</param>
    public static DataSource FromRows(IReadOnlyList<double[]> rows, IReadOnlyList<string>? names = null)
    {
        ArgumentNullException.ThrowIfNull(rows);
        double[][] copy = Copy(rows);
        string[]? header = names?.ToArray();
        return new DataSource { makeTable = source => ArrayTable.FromRows(source, copy, header) };
    }

    /// <summary>A table with an array for each column, such as each asset or spectrum.</summary>
    /// <param name="columns">The columns, of one length.</param>
    /// <param name="names">A name for each. Without them they are numbered from 1.</param>
    public static DataSource FromColumns(IReadOnlyList<double[]> columns, IReadOnlyList<string>? names = null)
    {
        ArgumentNullException.ThrowIfNull(columns);
        double[][] copy = Copy(columns);
        string[]? header = names?.ToArray();
        return new DataSource
        {
            makeTable = source => ArrayTable.FromColumns(source, copy, header),
            ListsColumns = true,
        };
    }

    /// <summary>A table from a matrix, whose memory is read each time a job runs.</summary>
    /// <param name="matrix">The numbers.</param>
    /// <param name="names">A name for each column. Without them the columns are numbered from 1.</param>
    public static DataSource FromMatrix(ColumnMatrix matrix, IReadOnlyList<string>? names = null)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        string[]? header = names?.ToArray();
        return new DataSource
        {
            makeTable = source => ArrayTable.Of(source, matrix.Rows, matrix.Values.ToArray(), header),
        };
    }

    /// <summary>
    /// One column whose rows have names: the mean returns of assets, or the values of Pauli words or projectors.
    /// </summary>
    public static DataSource FromNamedValues(IEnumerable<KeyValuePair<string, double>> values)
    {
        ArgumentNullException.ThrowIfNull(values);
        KeyValuePair<string, double>[] copy = [.. values];
        return new DataSource { makeTable = source => ArrayTable.FromNamedValues(source, copy) };
    }

    /// <summary>The groups of components: a pair for each member, such as <c>("AAPL", "Technology")</c>.</summary>
    public static DataSource FromGroups(IEnumerable<(string Name, string Group)> members)
    {
        ArgumentNullException.ThrowIfNull(members);
        string[][] rows = [.. members.Select(member => new[] { member.Name, member.Group })];
        return new DataSource
        {
            makeTable = source => ArrayTable.FromTexts(source, [GroupTable.NameColumn, GroupTable.GroupColumn], rows),
        };
    }

    /// <summary>An image to unmix. It is not copied, but read in place each time a job runs.</summary>
    /// <param name="values">Row by row, the pixels from left to right, each with all its bands.</param>
    /// <param name="height">The number of rows.</param>
    /// <param name="width">The number of pixels in a row.</param>
    /// <param name="bands">The number of values in a pixel.</param>
    /// <exception cref="InvalidInputException">The sizes disagree.</exception>
    public static DataSource FromCube(ReadOnlyMemory<double> values, int height, int width, int bands)
    {
        if (height < 1 || width < 1 || bands < 1 || (double)height * width * bands != values.Length)
        {
            throw new InvalidInputException(
                $"{values.Length} values are no cube of {height} × {width} pixels with {bands} bands."
            );
        }

        return new DataSource { CubeValues = values, CubeShape = [height, width, bands] };
    }

    /// <summary>
    /// Counts for tomography, such as <c>("XZ", "01", 12)</c>. An outcome that is not listed has none.
    /// </summary>
    public static DataSource FromCounts(IEnumerable<(string Basis, string Outcome, double Count)> counts)
    {
        ArgumentNullException.ThrowIfNull(counts);
        return new DataSource { Counts = [.. counts] };
    }

    /// <summary>A target for tomography: a state's amplitudes, or its density matrix row by row.</summary>
    public static DataSource FromState(IReadOnlyList<Complex> entries)
    {
        ArgumentNullException.ThrowIfNull(entries);
        return new DataSource { ComplexEntries = [.. entries] };
    }

    /// <summary>The file's path, or words for an array.</summary>
    public override string ToString() => Name;

    /// <param name="make">Makes the table under a name. Each job asks for it once.</param>
    internal static DataSource FromTable(Func<string, Table> make) => new() { makeTable = make };

    /// <summary>The same data under the caller's own name for them, which messages then keep.</summary>
    internal DataSource Named(string name)
    {
        var copy = Called(name);
        copy.isNamed = true;
        return copy;
    }

    /// <summary>The same data. Messages call an array by the property that held it.</summary>
    internal DataSource Called(string property)
    {
        var copy = (DataSource)MemberwiseClone();
        copy.Name = isNamed ? Name : Path ?? property;
        return copy;
    }

    /// <summary>A table of its own for one job, since closing its gaps writes into a table.</summary>
    internal Table ToTable()
    {
        if (makeTable is null)
        {
            throw new InvalidInputException(
                $"{Name} cannot be a cube, counts or a state here. Give a file or a table."
            );
        }

        return makeTable(Name);
    }

    /// <summary>A null among the arrays is kept, and refused later under the name of the request's property.</summary>
    private static double[][] Copy(IReadOnlyList<double[]> arrays) => [.. arrays.Select(array => array?.ToArray()!)];
}
