using System.Text.Json;
using System.Xml.Linq;
using System.Xml.XPath;
using BlindMean.Contracts;

namespace BlindMean.Api.OpenApi;

/// <summary>The contracts' comments, with each reference to .NET code rewritten to the name that a caller sees in JSON.</summary>
internal static class WireComments
{
    public static XPathDocument Read()
    {
        var file = Path.Combine(AppContext.BaseDirectory, $"{typeof(WireJson).Assembly.GetName().Name}.xml");
        var comments = XDocument.Load(file, LoadOptions.PreserveWhitespace);
        foreach (var reference in comments.Descendants().Where(tag => tag.Name.LocalName is "see" or "paramref").ToList())
        {
            if ((reference.Attribute("cref") ?? reference.Attribute("name"))?.Value is { } target)
            {
                reference.ReplaceWith(new XElement("c", WireName(target)));
            }
        }

        using var reader = comments.CreateReader();
        return new XPathDocument(reader, System.Xml.XmlSpace.Preserve);
    }

    /// <param name="target">Such as <c>P:BlindMean.Contracts.Session.State</c>. A type keeps its capital, as its schema does.</param>
    private static string WireName(string target)
    {
        var name = target.Split('(', '`')[0].Split('.', ':')[^1];
        return target.StartsWith("T:", StringComparison.Ordinal) ? name : JsonNamingPolicy.CamelCase.ConvertName(name);
    }
}
