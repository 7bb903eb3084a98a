using SparseSimplex.Files;
using SparseSimplex.Files.Tables;
using static SparseSimplex.Tests.Support.Containers;

namespace SparseSimplex.Tests.Files;

public sealed class NpyTests : IDisposable
{
    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("<f8", false, 1)]
    [InlineData("<f8", true, 2)]
    [InlineData(">f8", false, 3)]
    [InlineData("<f4", true, 1)]
    [InlineData("<f2", false, 1)]
    [InlineData(">i2", false, 1)]
    [InlineData("<i4", true, 1)]
    [InlineData("<i8", false, 1)]
    [InlineData("<u2", false, 1)]
    [InlineData("|u1", true, 1)]
    public void Every_order_and_number_type_is_read(string type, bool fortran, int version)
    {
        byte[] Bytes(int value) =>
            type[1..] switch
            {
                "f8" => BitConverter.GetBytes((double)value),
                "f4" => BitConverter.GetBytes((float)value),
                "f2" => BitConverter.GetBytes((Half)value),
                _ => BitConverter.GetBytes((long)value)[..(type[2] - '0')],
            };
        int[] stored = fortran ? [1, 4, 2, 5, 3, 6] : [1, 2, 3, 4, 5, 6];
        byte[] data = [.. stored.SelectMany(value => type[0] == '>' ? Enumerable.Reverse(Bytes(value)) : Bytes(value))];
        var table = TableReader.Read(
            folder.Write("a.npy", Npy(type, fortran, "2, 3", data, version)),
            new ReadOptions()
        );
        Assert.Equal((2, 3), (table.Rows, table.Columns));
        Assert.Equal([1, 4, 2, 5, 3, 6], table.Values.ToArray());
    }

    [Theory]
    [InlineData("<f8", "1000000, 1000000", "the limit is 2,000,000,000")]
    [InlineData("<f8", "3, 3", "cut short")]
    [InlineData("|O", "1,", "objects")]
    [InlineData("<c16", "1,", "complex")]
    [InlineData("<f8", "0, 3", "no numbers")]
    public void A_file_that_cannot_be_a_table_is_refused(string type, string shape, string message) =>
        Tool.Refuses(["portfolio", folder.Write("a.npy", Npy(type, false, shape, new byte[16]))], "a.npy", message);

    [Theory]
    [InlineData(70, 4100)]
    [InlineData(3000, 50)]
    public void Rows_are_read_across_the_edges_of_tiles(int rows, int columns)
    {
        byte[] data = [.. Enumerable.Range(0, rows * columns).SelectMany(BitConverter.GetBytes)];
        var table = TableReader.Read(
            folder.Write("a.npy", Npy("<i4", false, $"{rows}, {columns}", data)),
            new ReadOptions()
        );
        Assert.True(
            table.Values.Span.SequenceEqual([
                .. Enumerable.Range(0, rows * columns).Select(k => (double)((k % rows * columns) + (k / rows))),
            ])
        );
    }

    [Fact]
    public void A_nan_is_refused_with_its_place() =>
        Tool.Refuses(
            [
                "portfolio",
                folder.Write(
                    "a.npy",
                    Npy("<f8", false, "2, 2", [.. ((double[])[1, 2, double.NaN, 4]).SelectMany(BitConverter.GetBytes)])
                ),
            ],
            "a.npy, row 2, column 1"
        );
}
