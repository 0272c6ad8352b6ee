using BlindMean.Client.Agents;

namespace BlindMean.Client;

/// <summary>
/// The store of one seat in a sealed series. In every form, a device saves its <see cref="Start"/> before it sends anything, and
/// erases its records when its part is over. So those two moments let each number be answered once, whatever the form.
/// </summary>
internal sealed class OnceOnlyStore(Enrolment enrolment, int number) : SecretStore
{
    internal override T? Read<T>(string name) where T : class => enrolment.Store.Read<T>(name);

    internal override T GetOrAdd<T>(string name, T record)
    {
        if (record is not Start)
        {
            return enrolment.Store.GetOrAdd(name, record);
        }

        enrolment.Agree(number);
        var first = enrolment.Store.GetOrAdd(name, record);

        // Another process may have finished in between, and erased the start that this one has now replaced.
        enrolment.Agree(number);
        return first;
    }

    internal override T? Update<T>(string name, Func<T?, T?> change) where T : class => enrolment.Store.Update(name, change);

    internal override void Erase(string name)
    {
        enrolment.Finish(number);
        enrolment.Store.Erase(name);
    }
}
