using System.Globalization;
using System.Text;
using System.Text.Json;

namespace Pgf.Cli.Output;

/// <summary>Writes one JSON string in pieces, so that a formula of any length needs no room. Disposing it ends the string.</summary>
internal sealed class JsonString(Utf8JsonWriter json) : TextWriter(CultureInfo.InvariantCulture)
{
    private const int PieceLength = 1 << 14;

    private readonly StringBuilder _piece = new();

    public override Encoding Encoding => Encoding.UTF8;

    public override void Write(char value) => Write([value]);

    public override void Write(string? value) => Write(value.AsSpan());

    public override void Write(ReadOnlySpan<char> buffer)
    {
        if (_piece.Append(buffer).Length >= PieceLength)
        {
            json.WriteStringValueSegment(_piece.ToString(), isFinalSegment: false);
            _piece.Clear();
            json.Flush();
        }
    }

    protected override void Dispose(bool disposing)
    {
        json.WriteStringValueSegment(_piece.ToString(), isFinalSegment: true);
        base.Dispose(disposing);
    }
}
