// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-network-reader.h"

#include "../../base/text-file.h"
#include "formats.h"

namespace ns3::hdr
{

using namespace io;

namespace
{

/// Formats that would otherwise pass for a table of odd names.
void
RefuseOtherFormats(std::string_view start, const std::string& name)
{
    const std::string text = Lower(start);
    const auto refuse = [&](bool matches, const std::string& format) {
        Require(!matches,
                Where(name) + "this looks like " + format +
                    "; save it as a table of links or positions, GraphML or DOT");
    };
    const bool opens = StartsWith(text, "{") || StartsWith(text, "[");
    const std::string_view inside = Trim(std::string_view(text).substr(opens ? 1 : 0));
    refuse(opens && Contains("\"{[", inside.substr(0, 1)), "JSON");
    refuse(StartsWith(text, "*vertices") || StartsWith(text, "*network"), "a Pajek file");
    refuse(StartsWith(text, "%%matrixmarket"), "a Matrix Market file");
    refuse(Contains("\n" + text, "\ngraph [\n") || Contains("\n" + text, "\ngraph\n["), "GML");
    refuse(Contains("\n" + text, "\n[network]"), "a scenario");
}

/// A K7 trace has one line of JSON above its table.
std::string
TakeDescription(std::string& text)
{
    const std::string_view start = Trim(text);
    std::string line(start.substr(0, StartsWith(start, "{") ? start.find('\n') : 0));
    const std::string_view rest = Trim(start.substr(line.size()));
    line.resize(EndsWith(Trim(line), "}") && !rest.empty() && rest[0] != '{' ? line.size() : 0);
    text.erase(start.empty() ? 0 : start.data() - text.data(), line.size());
    return line;
}

void
ReadAnyFormat(std::string bytes, const std::string& name, NetworkBuilder& builder)
{
    const TextOptions& options = builder.options.text;
    std::string text = DecodeText(std::move(bytes),
                                  name,
                                  builder.warnings,
                                  options.encoding,
                                  OptionName(options, "encoding"));
    std::string description = TakeLines(text, options.skipLines);
    description += TakeDescription(text);
    const std::string_view start = Trim(text).substr(0, 4096);
    if (StartsWith(start, "<?") || StartsWith(start, "<!") || StartsWith(start, "<graphml"))
    {
        ReadGraphMl(text, name, builder);
    }
    else if (IsDot(text))
    {
        ReadDot(text, name, builder);
    }
    else
    {
        RefuseOtherFormats(start, name);
        ReadNetworkTable(std::move(text), name, description, builder);
    }
}

} // namespace

NetworkFile
ParseNetworkFile(std::string bytes,
                 const std::string& name,
                 const NetworkOptions& options,
                 std::vector<std::string>& warnings)
{
    NetworkBuilder builder(options);
    builder.where = [&] { return Where(name); };
    return EndingRefusals(builder.rows, [&] {
        ReadAnyFormat(std::move(bytes), name, builder); // Frees the text before links are sorted.
        builder.where = [&] { return Where(name); };
        return builder.Finish(warnings);
    });
}

NetworkFile
ReadNetworkFile(const std::string& file,
                const NetworkOptions& options,
                std::vector<std::string>& warnings)
{
    return ParseNetworkFile(ReadBytes(file), file, options, warnings);
}

Network
ReadNetwork(const std::string& file,
            const NetworkOptions& options,
            std::vector<std::string>& warnings)
{
    return ReadNetworkFile(file, options, warnings).network;
}

Network
ParseNetwork(std::string bytes,
             const std::string& name,
             const NetworkOptions& options,
             std::vector<std::string>& warnings)
{
    return ParseNetworkFile(std::move(bytes), name, options, warnings).network;
}

Network
MakeNetwork(const std::vector<NamedLink>& links,
            const std::vector<NamedPosition>& positions,
            const std::string& name,
            const NetworkOptions& options,
            std::vector<std::string>& warnings)
{
    NetworkBuilder builder(options);
    builder.where = [&] { return Where(name); };
    for (const NamedPosition& node : positions)
    {
        builder.NewNode(node.name);
        builder.positions.push_back(node.position);
    }
    for (const NamedLink& link : links)
    {
        const double ratio = link.delivery.value_or(1);
        HDR_REQUIRE(ratio >= 0 && ratio <= 1,
                    builder.where() + "the delivery ratio from " + Quote(link.from) + " to " +
                        Quote(link.to) + " is not from 0 to 1");
        builder.AddLink(link.from,
                        link.to,
                        options.delivery == "none" ? std::nullopt : link.delivery);
    }
    return builder.Finish(warnings).network;
}

} // namespace ns3::hdr
