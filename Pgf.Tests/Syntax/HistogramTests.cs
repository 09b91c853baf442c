using Pgf.Numerics;
using Pgf.Symbolic.Syntax;

namespace Pgf.Tests.Syntax;

public class HistogramTests
{
    private readonly List<Diagnostic> _diagnostics = [];

    [Theory]
    [InlineData("0,500\n1,1250\n3,250")]
    [InlineData("Arrivals per slot, May 2024\r\n\r\nvalue,count\r\n0,2\r\n,\r\n1,5\r\n2,0\r\n3,1\r\n")]
    [InlineData("sep=;\nWert;Anteil\n0;0,25\n1;0,625\n3;0,125")]
    [InlineData("3\t12.5%\r0\t25%\r1\t62.5%")]
    [InlineData("0;25\n1;62,5\n3;12,5")]
    [InlineData("\"k\",\"n\"\n\"0\",\"500\"\n\"1\",\"1,250\"\n\"3\",\"250\"\nTotal,\"2,000\"")]
    [InlineData("0;500\n1;1.250\n3;250")]
    [InlineData("0;500\n1;1\u202F250\n3;250")]
    [InlineData("# measured\n  0   2.5E-01\n  1   5/8\n  3   .125")]
    [InlineData(",,\n,Bin,Frequency,\n,0,2,\n,1,5,\n,3,1,\n,More,0,")]
    [InlineData("count,value\n2,0\n5,1\n1,3")]
    [InlineData("count,days\n0,2\n1,5\n3,1")]
    [InlineData(",value,count,cumulative\n0,0,2,2\n1,1,5,7\n2,3,1,8")]
    [InlineData("site,size,frequency,note\nA,0,2,idle\nA,1,5\nA,3,1,burst")]
    public void Each_way_to_save_a_histogram_gives_the_same_law(string text)
    {
        Assert.Equal("0:1/4 1:5/8 3:1/8", Read(text));
        Assert.DoesNotContain(_diagnostics, d => d.Severity == Severity.Warning);
    }

    [Fact]
    public void Rounded_probabilities_are_scaled_with_a_warning()
    {
        Assert.Equal("0:1/3 1:1/3 2:1/3", Read("0,0.333\n1,0.333\n2,0.333"));
        Assert.Contains("0.999", Assert.Single(_diagnostics).Message);
    }

    [Fact]
    public void Columns_that_look_swapped_get_a_warning()
    {
        Read("20,1\n50,2\n10,3");
        Assert.Equal(Severity.Warning, Assert.Single(_diagnostics).Severity);
    }

    [Theory]
    [InlineData("0,0.5\n1,0.25\n2,0.2", "add up to 0.95", 1)]
    [InlineData("0,0,5\n1,0,5", "more than two columns", 1)]
    [InlineData("value,count,note\n0,500\n1,1,250\n2,7", "more than two columns", 3)]
    [InlineData("0,5\n1,3\n1,2", "listed twice", 3)]
    [InlineData("0,5\n1,-3", "negative", 2)]
    [InlineData("0,5\n1.5,3", "whole number", 2)]
    [InlineData("0,5\n1,\n2,3", "both a value and its count", 2)]
    [InlineData("0,5\n1,3\n2+,1", "not written like", 3)]
    [InlineData("value,count\n#REF!,5\n1,3", "whole value", 2)]
    [InlineData("0,5\n#N/A,4\n2,3", "not a number", 2)]
    [InlineData("none,5\n1,3", "whole value", 1)]
    [InlineData("0,5\n1,3\nTotal,9", "add up to 8", 3)]
    [InlineData("0;1.000\n1;12", "ambiguous", 1)]
    [InlineData("count,days\n9,0\n5,1\n7,3", "ambiguous", 2)]
    [InlineData("0,0\n1,0", "every count", 1)]
    [InlineData("value,count\n", "no row", 1)]
    public void A_doubtful_histogram_is_refused_at_its_line(string text, string cause, int line)
    {
        var refusal = Assert.Throws<PgfException>(() => Read(text)).Diagnostic;
        Assert.Contains(cause, refusal.Message);
        Assert.Equal(line, refusal.Line);
    }

    private string Read(string text) =>
        string.Join(' ', Histogram.Parse(new("counts.csv", text), _diagnostics, new Budget(Limits.Default)).Select(row => $"{row.Value}:{row.Chance}"));
}
