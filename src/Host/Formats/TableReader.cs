using SparseSimplex.Tables;

namespace SparseSimplex.Formats;

/// <summary>The one way into a user's table. The format is told from the file's first bytes, not from its name.</summary>
internal static class TableReader
{
    /// <summary>Takes a variable's or sheet's name off a path such as <c>file.mat:NAME</c>.</summary>
    public static (string File, string? Part) Split(string path) =>
        path.LastIndexOf(':') is > 1 and var colon && !Path.Exists(path) && Path.GetExtension(path[..colon]).ToLowerInvariant() is ".mat" or ".xlsx" or ".xlsm"
            ? (path[..colon], path[(colon + 1)..])
            : (path, null);

    public static Table Read(string path, ReadOptions options)
    {
        var (file, part) = Split(path);
        using var stream = InputFile.Open(file);
        return Read(stream, file, options, part);
    }

    public static Table Read(Stream stream, string path, ReadOptions options, string? part)
    {
        string extension = Path.GetExtension(path).ToLowerInvariant();
        if (MatFile.Starts(stream) || extension == ".mat")
        {
            var array = new MatFile(stream, path).Pick(part);
            return array.Shape.Length == 2
                ? new Table($"{path}:{array.Name}", array.Shape[0], array.Read())
                : throw new InvalidInputException($"{path}: {array} has {array.Shape.Length} axes, where a vector or matrix is needed.");
        }

        return NpyHeader.Starts(stream) || extension == ".npy" ? NpyReader.Read(stream, path)
            : WorkbookReader.Starts(stream) ? WorkbookReader.Read(stream, path, part, options)
            : CsvReader.Read(stream, path, options);
    }

    public static Frame ReadNumbers(string path, ReadOptions options) => new FrameBuilder(Read(path, options), options).Build();

    /// <summary>Reads columns that go with the rows of another frame. One bare row of that length counts as a column, since MATLAB files hold vectors so.</summary>
    public static (Frame First, Frame Columns) ReadBeside(Frame first, string path, ReadOptions options)
    {
        var table = Read(path, options);
        bool isRow = table is { Rows: 1, Header: null } && table.Columns == first.TableRows && !Enumerable.Range(0, table.Columns).Any(table.HasText);
        return first.AlignRows(new FrameBuilder(isRow ? new Table(table.Source, table.Columns, table.Values) : table, options).Build());
    }

    /// <summary>Reads one row or column with a value for each name: matched by name if both sides have names, and else by position.</summary>
    public static double[] ReadVector(string path, ReadOptions options, IReadOnlyList<string> names, bool areNamed, string namesSource)
    {
        var frame = ReadNumbers(path, options with { Missing = MissingPolicy.Refuse });
        if (frame.Values.Length != names.Count || (frame.Rows > 1 && frame.Columns > 1))
        {
            throw new InvalidInputException($"{path} has {frame.Rows} × {frame.Columns} numbers. It needs one row or column of {names.Count}, to match {namesSource}.");
        }

        string[]? own = frame.Columns == 1 ? frame.RowLabels : frame.HasHeader ? frame.Names : null;
        bool isIndex = own is not null && own.All(CellNumbers.IsNumber) && !own.All(names.Contains);
        return own is null || !areNamed || isIndex ? frame.Values.ToArray() : Vectors.Gather(frame.Values.Span, Naming.Match(names, namesSource, own, path));
    }
}
