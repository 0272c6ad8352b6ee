using System.Diagnostics.Metrics;
using Azure.Core;
using Azure.Core.Pipeline;
using BlindMean.Grains.Monitoring;

namespace BlindMean.Hosting.Cluster;

/// <summary>Counts each request to the storage account, retries included, as Azure's bill does.</summary>
internal sealed class TransactionCounter : HttpPipelineSynchronousPolicy
{
    public const string Name = "blindmean.storage.transactions";

    private Counter<long>? _transactions;

    /// <summary>The account is opened, and its setting checked, before the host has its meters.</summary>
    public void ReportTo(IMeterFactory meters) =>
        _transactions = meters.Create(Telemetry.SourceName).CreateCounter<long>(Name, "{transaction}", "Requests to Azure Storage.");

    public override void OnSendingRequest(HttpMessage message)
    {
        if (_transactions is { Enabled: true })
        {
            _transactions.Add(1, new("store", StoreOf(message.Request.Uri.Path)), new("operation", OperationOf(message.Request.Method)));
        }
    }

    private static string StoreOf(string path) => path switch
    {
        _ when path.Contains(StorageAccount.RecordsTable, StringComparison.Ordinal) => "records",
        _ when path.Contains(StorageAccount.RemindersTable, StringComparison.Ordinal) => "reminders",
        _ when path.Contains("/blindmean-", StringComparison.Ordinal) => "blobs",
        _ => "membership",
    };

    private static string OperationOf(RequestMethod method) => method.Method switch
    {
        "GET" or "HEAD" => "read",
        "DELETE" => "delete",
        _ => "write",
    };
}
