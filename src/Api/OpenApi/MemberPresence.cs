using System.Reflection;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using BlindMean.Contracts;
using Microsoft.AspNetCore.Mvc.ApiExplorer;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace BlindMean.Api.OpenApi;

/// <summary>
/// Says which members are required and which may be null, from the serializer's own description of each type. A request may give
/// null for an optional member, whereas a response leaves it out. A type that travels both ways gets the request's rules, which are
/// the looser, so that it keeps one name in generated clients.
/// </summary>
internal sealed class MemberPresence : ISchemaFilter
{
    private readonly HashSet<Type> _inRequests = [];

    public MemberPresence(IApiDescriptionGroupCollectionProvider routes)
    {
        var bodies = routes.ApiDescriptionGroups.Items.SelectMany(group => group.Items)
            .SelectMany(route => route.ActionDescriptor.EndpointMetadata.OfType<BodyDoc>());
        foreach (var body in bodies)
        {
            NoteInRequests(body.Shape);
        }
    }

    public void Apply(IOpenApiSchema schema, SchemaFilterContext context)
    {
        if (schema is not OpenApiSchema { Properties.Count: > 0 } shape)
        {
            return;
        }

        var required = new SortedSet<string>(StringComparer.Ordinal);
        foreach (var member in InfoOf(context.Type).Properties)
        {
            if (!shape.Properties.TryGetValue(member.Name, out var described))
            {
                continue;
            }

            var (isRequired, mayBeNull) = _inRequests.Contains(context.Type) ? AsRead(member) : AsWritten(member);
            SetNullable(described, member.PropertyType, mayBeNull);
            if (isRequired)
            {
                required.Add(member.Name);
            }
        }

        shape.Required = required;
    }

    private static JsonTypeInfo InfoOf(Type type) => WireJson.Options.GetTypeInfo(Nullable.GetUnderlyingType(type) ?? type);

    private static (bool IsRequired, bool MayBeNull) AsRead(JsonPropertyInfo member) =>
        (member.IsRequired || member.AssociatedParameter is { HasDefaultValue: false, IsMemberInitializer: false }, member.IsSetNullable);

    private static (bool IsRequired, bool MayBeNull) AsWritten(JsonPropertyInfo member) =>
        (member.AttributeProvider as MemberInfo)?.GetCustomAttribute<JsonIgnoreAttribute>()?.Condition switch
        {
            JsonIgnoreCondition.Never => (true, member.IsGetNullable),
            null or JsonIgnoreCondition.WhenWritingNull => (!member.IsGetNullable, false),
            _ => (false, false),
        };

    /// <summary>In OpenAPI 3.0, <c>nullable</c> counts only beside a <c>type</c>, which a reference and a choice of types lack.</summary>
    private static void SetNullable(IOpenApiSchema described, Type type, bool mayBeNull)
    {
        if (described is not OpenApiSchema schema)
        {
            return;
        }

        var plain = schema.Type is null or JsonSchemaType.Null ? null : schema.Type & ~JsonSchemaType.Null;
        schema.Type = plain;
        if (!mayBeNull)
        {
            return;
        }

        if (schema.OneOf is [OpenApiSchema first, ..])
        {
            first.Type |= JsonSchemaType.Null;
            return;
        }

        schema.Type = (plain ?? (InfoOf(type).Type.IsEnum ? JsonSchemaType.String : JsonSchemaType.Object)) | JsonSchemaType.Null;
    }

    private void NoteInRequests(Type? type)
    {
        if (type is null || InfoOf(type) is var info && !_inRequests.Add(info.Type))
        {
            return;
        }

        NoteInRequests(info.ElementType);
        foreach (var member in info.Properties.Where(member => member.Get is not null))
        {
            NoteInRequests(member.PropertyType);
        }
    }
}
