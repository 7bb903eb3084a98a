using SparseSimplex.Formats;
using SparseSimplex.Jobs;
using SparseSimplex.Tables;

namespace SparseSimplex.Batches;

/// <summary><c>simplex unmix</c>: matches a cube with a library of spectra. The number of bands tells which axis is which.</summary>
internal static class Scene
{
    private const long MostLineValues = 1L << 28;

    public static BatchJob Read(string cubePath, string libraryPath, double? scale, int? bandAxis, JobOptions options)
    {
        var library = TableReader.ReadNumbers(libraryPath, options.Read);
        var (shape, targets) = Open(cubePath, options.Read);
        try
        {
            // A column per spectrum is the rule. A row per spectrum is taken only where that cannot fit.
            bool isEnvi = EnviHeader.Locate(cubePath) is not null;
            int[] lengths = isEnvi ? [shape[2], targets(2).Rows] : shape;
            if (bandAxis is { } asked)
            {
                lengths = isEnvi || asked > shape.Length
                    ? throw new InvalidInputException($"--band-axis {asked} does not apply to {cubePath}, {(isEnvi ? "whose header names its bands" : $"which has {shape.Length} axes")}.")
                    : [shape[asked - 1]];
            }

            int height = options.Read.Missing == MissingPolicy.DropRows ? library.TableRows : library.Rows;
            bool byRows = !lengths.Contains(height);
            int bands = byRows ? library.Columns : height;
            if (!lengths.Contains(bands))
            {
                throw new InvalidInputException($"{cubePath} is {string.Join(" × ", shape)} and {libraryPath} is {height} × {library.Columns}, so they have no number of bands in common{(bandAxis is null ? "" : $" on axis {bandAxis}")}.");
            }

            if (byRows)
            {
                options.Read.Note($"{libraryPath}: each row was taken for a spectrum.");
            }

            // Where two axes could be the bands, they are the last of a cube and the first of a matrix.
            int axis = (bandAxis - 1) ?? (isEnvi ? 2 : shape.Length == 3 ? Array.LastIndexOf(shape, bands) : Array.IndexOf(shape, bands));
            if (!isEnvi && bandAxis is null && shape.Count(length => length == bands) > 1)
            {
                options.Read.Note($"{cubePath}: more than one axis has {bands} entries, and axis {axis + 1} was taken for the bands. For another, give --band-axis.");
            }

            var cube = targets(axis) with { ZeroIsNoData = true };
            cube = scale is { } given ? cube with { Scale = given } : cube;
            if ((long)cube.Samples * cube.Length > MostLineValues)
            {
                throw new InvalidInputException($"{cubePath} has {(long)cube.Samples * cube.Length:N0} numbers in one line of pixels, and the limit is {MostLineValues:N0}.");
            }

            string[] names = byRows ? library.RowLabels ?? Naming.Numbers(library.Rows) : library.Names;
            int[] spectra = Naming.Without(names, options.Ignored, libraryPath), rows = bands == cube.Length && cube.Kept is not null ? cube.Kept : [.. Enumerable.Range(0, bands)];
            if (!byRows && height > library.Rows)
            {
                // A band that the library lost to a gap is left out of the cube too.
                var places = library.RowPlaces.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
                int[] whole = [.. Enumerable.Range(0, rows.Length).Where(k => places.ContainsKey(rows[k]))];
                (cube, rows) = whole.Length > 0
                    ? (cube with { Kept = [.. whole.Select(k => cube.Kept?[k] ?? k)] }, Array.ConvertAll(whole, k => places[rows[k]]))
                    : throw new InvalidInputException($"{libraryPath} has a gap in every good band of {cubePath}.");
            }

            double[] design = [.. spectra.SelectMany(j => rows.Select(i => byRows ? library[j, i] : library[i, j]))];
            return new BatchJob(new Observations(rows.Length, design), [.. spectra.Select(j => names[j])], cube, options) { ExpectsLikeScales = true };
        }
        catch
        {
            targets(0).File?.Dispose();
            throw;
        }
    }

    /// <summary>An array's shape, and its targets for each choice of the axis of bands.</summary>
    private static (int[] Shape, Func<int, Targets> Targets) Open(string path, ReadOptions options)
    {
        if (EnviHeader.Find(path) is { } envi)
        {
            var image = Envi(envi, options);
            return ([envi.Lines, envi.Samples, envi.Bands], _ => image);
        }

        var (file, part) = TableReader.Split(path);
        var stream = InputFile.Open(file, buffer: 4096);
        if (NpyHeader.Starts(stream) && NpyHeader.Read(stream, path) is { IsComplex: false, Shape.Length: 2 or 3 } header && header.Shape.Max() <= int.MaxValue)
        {
            var read = From(stream, stream.Position, header.Type);
            int[] shape = [.. header.Shape.Select(length => (int)length)];
            return (shape, axis => Arrange(shape, header.IsColumnMajor, axis, read) with { File = stream });
        }

        using (stream)
        {
            if (MatFile.Starts(stream) && new MatFile(stream, file) is var mat && mat.Pick(part) is { Shape.Length: <= 3 } array)
            {
                // The usual benchmark files keep a scene as a matrix, with its size in nRow and nCol.
                var read = Targets.From(array.Read());
                int Size(string name) => (int)(mat.Arrays.Find(other => other.Name == name && other.Shape is [1, 1])?.Read()[0] ?? 0);
                var image = (Height: Size("nRow"), Width: Size("nCol"), ByColumns: true);
                return (array.Shape, axis => Arrange(array.Shape, true, axis, read) is var targets && targets.Image is null && image.Height > 0 && (long)image.Height * image.Width == targets.Count
                    ? targets with { Image = image }
                    : targets);
            }

            var frame = new FrameBuilder(TableReader.Read(stream, file, options, part), options) { KeepsGaps = true }.Build();
            int[] size = [frame.Rows, frame.Columns];
            return (size, axis => Arrange(size, true, axis, Targets.From(frame.Values)) with { Names = axis == 1 ? frame.RowLabels : frame.HasHeader ? frame.Names : null });
        }
    }

    private static Targets Arrange(int[] shape, bool columnMajor, int bands, RunReader read)
    {
        long Stride(int axis) => (columnMajor ? shape[..axis] : shape[(axis + 1)..]).Aggregate(1L, (product, length) => product * length);
        int[] others = [.. Enumerable.Range(0, shape.Length).Where(axis => axis != bands)];
        return others is [var line, var sample]
            ? new Targets(shape[line], shape[sample], shape[bands], (Stride(line), Stride(sample), Stride(bands)), read) { Image = (shape[line], shape[sample], false) }
            : new Targets(shape[others[0]], 1, shape[bands], (Stride(others[0]), 0, Stride(bands)), read);
    }

    private static Targets Envi(EnviHeader header, ReadOptions options)
    {
        double[]? good = header.List("bbl");
        int[]? kept = good is null || !good.Contains(0) ? null : [.. Enumerable.Range(0, good.Length).Where(band => good[band] != 0)];
        double? mark = header.Number("data ignore value"), scale = header.Number("reflectance scale factor");
        if ((good is not null && good.Length != header.Bands) || kept is [] || scale is not (null or (> 1e-100 and < 1e100)))
        {
            throw header.Fault("needs a bbl entry for each band, some of them 1, and a positive reflectance scale factor");
        }

        if (kept is not null)
        {
            options.Note($"{header.DataPath}: left out the {header.Bands - kept.Length} bands that its header marks as bad.");
        }

        var stream = InputFile.Open(header.DataPath, buffer: 4096);
        return new Targets(header.Lines, header.Samples, header.Bands, header.Strides, From(stream, header.Offset, header.Type))
        {
            Kept = kept,
            Scale = scale ?? 1,
            NoData = header.Type is { Kind: 'f', Size: 4 } ? (float?)mark : mark,
            Image = (header.Lines, header.Samples, false),
            File = stream,
        };
    }

    private static RunReader From(Stream stream, long offset, NumberType type) => (start, run) =>
    {
        stream.Position = offset + (start * type.Size);
        type.Read(stream, run);
    };
}
