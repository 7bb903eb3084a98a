using SparseSimplex.Files.Tables;

namespace SparseSimplex.Jobs.Unmixing;

/// <summary>
/// Which way a program's arrays may run. Files follow the custom of a column for each spectrum, but programs hold
/// spectra either way. So an array must settle it, by how it was given or by its size.
/// </summary>
internal sealed class ArrayLayouts(DataSource cube, DataSource library)
{
    private bool IsCubeArray => cube.Path is null;

    private bool IsLibraryArray => library.Path is null;

    /// <summary>
    /// Arrays that were given as columns are spectra, and so are the columns of a library that have names.
    /// </summary>
    public bool Allow(Orientation choice, Frame spectra, int? askedAxis)
    {
        bool libraryIsByColumns = library.ListsColumns || (IsLibraryArray && spectra.HasHeader);
        bool cubeIsByColumns = cube.ListsColumns && askedAxis is null;
        return !(libraryIsByColumns && choice.IsByRows) && !(cubeIsByColumns && choice.Axis != 0);
    }

    public void RefuseDoubt(Orientation best, List<Orientation> fitting)
    {
        if (IsLibraryArray && fitting.Exists(choice => choice.IsByRows != best.IsByRows))
        {
            throw new InvalidInputException(
                $"{library} fits {cube} with its rows as the spectra, and with its columns too. Give it with a column for each spectrum, through DataSource.FromColumns or as a DataFrame."
            );
        }

        if (IsCubeArray && fitting.Exists(choice => choice.Axis != best.Axis))
        {
            throw new InvalidInputException(
                $"{cube} is square, so its size does not show where the bands are. Give --band-axis 2 if each row is a spectrum, or --band-axis 1 if each column is."
            );
        }
    }
}
