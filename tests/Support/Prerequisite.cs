namespace BlindMean.Tests.Support;

/// <summary>Something a test needs from the machine. Without it the test skips, or under CI=true fails.</summary>
public static class Prerequisite
{
    public static void Require(bool present, string whatIsMissing)
    {
        Assert.False(!present && Environment.GetEnvironmentVariable("CI") == "true", whatIsMissing);
        Assert.SkipUnless(present, whatIsMissing);
    }

    /// <summary>The full path of the first of these programs on PATH.</summary>
    public static string Program(params string[] names)
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        var found = names.SelectMany(name => folders.Select(folder => Path.Combine(folder, name))).FirstOrDefault(File.Exists);
        Require(found is not null, $"This test needs {string.Join(" or ", names)} on PATH.");
        return found;
    }
}
