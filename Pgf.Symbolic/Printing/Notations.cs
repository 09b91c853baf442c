using System.Globalization;
using Pgf.Symbolic.Printing.Exporting;

namespace Pgf.Symbolic.Printing;

/// <summary>Writes one formula. <see cref="Exports"/> writes whole programs.</summary>
internal static class Notations
{
    public static string Write(Form form, Notation notation)
    {
        using var text = new StringWriter(CultureInfo.InvariantCulture);
        Write(text, form, notation);
        return text.ToString();
    }

    public static void Write(TextWriter output, Form form, Notation notation) =>
        new FormWriter(output, Dialects.Of(notation), IsExport(notation) ? new Translation(notation, namesCalls: false).Of(form) : form).Write();

    /// <summary>A <c>math</c> element, which browsers typeset with no script.</summary>
    public static string MathML(Form form)
    {
        using var text = new StringWriter(CultureInfo.InvariantCulture);
        text.Write("<math displaystyle=\"true\">");
        new FormWriter(text, Dialects.MathML, form).Write();
        text.Write("</math>");
        return text.ToString();
    }

    /// <summary>Whether the notation is another system's language.</summary>
    public static bool IsExport(Notation notation) => notation is not (Notation.Text or Notation.Ascii or Notation.Latex);
}
