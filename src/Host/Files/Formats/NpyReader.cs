using SparseSimplex.Files.Tables;

namespace SparseSimplex.Files.Formats;

/// <summary>Reads a NumPy vector or matrix as a table, with no more memory than the table's.</summary>
internal static class NpyReader
{
    private const int TileCells = 1 << 17;
    private const int WidestTile = 2048;

    /// <summary>With these, each column receives whole cache lines.</summary>
    private const int FewestRows = 16;

    public static Table Read(Stream stream, string source)
    {
        var header = NpyHeader.Read(stream, source);
        if (header.IsComplex || header.Shape.Length > 2)
        {
            throw new InvalidInputException(
                $"{source} holds {(header.IsComplex ? "complex numbers" : $"an array with {header.Shape.Length} axes")}, where a real vector or matrix is needed."
            );
        }

        Table.CheckSize(source, header.Cells);
        var values = LargeArray.Of((int)header.Cells);
        int rows = (int)header.Shape.FirstOrDefault(1);
        int columns = values.Length / rows;
        if (header.IsColumnMajor || columns == 1)
        {
            header.Type.Read(stream, values);
            return new Table(source, rows, values) { IsArray = true };
        }

        ReadRows(stream, header.Type, new MatrixSpan<double>(values, rows, columns));
        return new Table(source, rows, values) { IsArray = true };
    }

    /// <summary>
    /// Reads a tile at a time, which stays in the cache while it is turned. A stream that cannot seek gives whole rows.
    /// </summary>
    private static void ReadRows(Stream stream, NumberType type, MatrixSpan<double> matrix)
    {
        int width = stream is FileStream { CanSeek: true } ? Math.Min(matrix.Columns, WidestTile) : matrix.Columns;
        int height = Math.Min(matrix.Rows, Math.Max(FewestRows, TileCells / width));
        bool seeks = width < matrix.Columns;
        long origin = seeks ? stream.Position : 0;

        // A stride of a power of two would put a tile's column in one set of the cache.
        int stride = seeks ? width + FewestRows : width;
        var tile = new double[height * stride];
        for (int left = 0; left < matrix.Columns; left += width)
        {
            for (int top = 0; top < matrix.Rows; top += height)
            {
                var block = matrix.Block(
                    top,
                    left,
                    Math.Min(height, matrix.Rows - top),
                    Math.Min(width, matrix.Columns - left)
                );
                for (int i = 0; i < block.Rows && seeks; i++)
                {
                    stream.Position = origin + (type.Size * (((long)(top + i) * matrix.Columns) + left));
                    type.Read(stream, tile.AsSpan(i * stride, block.Columns));
                }

                type.Read(stream, tile.AsSpan(0, seeks ? 0 : block.Rows * stride));
                Turn(tile, stride, block);
            }
        }
    }

    private static void Turn(double[] tile, int stride, MatrixSpan<double> block)
    {
        for (int j = 0; j < block.Columns; j++)
        {
            var column = block.Column(j);
            for (int i = 0, place = j; i < column.Length; i++, place += stride)
            {
                column[i] = tile[place];
            }
        }
    }
}
