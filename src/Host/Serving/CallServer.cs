using System.ComponentModel;
using Microsoft.Win32.SafeHandles;
using SparseSimplex.Serving;

namespace SparseSimplex;

/// <summary>
/// The hidden command of the <c>simplex</c> tool through which the Python package works. Programs do not need it.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class CallServer
{
    /// <summary>Answers calls, and ends this process when its standard input closes.</summary>
    /// <param name="requests">The inherited descriptor on which calls come.</param>
    /// <param name="replies">That on which they are answered.</param>
    /// <param name="shared">That of the file that holds their arrays.</param>
    /// <param name="interpret">Parses a call, and has it run.</param>
    public static void Serve(int requests, int replies, int shared, Action<ServedCall> interpret)
    {
        using var input = new FileStream(new SafeFileHandle(requests, ownsHandle: true), FileAccess.Read);
        using var output = new FileStream(
            new SafeFileHandle(replies, ownsHandle: true),
            FileAccess.Write,
            bufferSize: 0
        );
        using var file = new SafeFileHandle(shared, ownsHandle: true);
        using var arrays = new SharedArrays(file);
        using var server = new Server(new CallerLine(input, output), arrays, interpret);
        server.Serve();
    }
}
