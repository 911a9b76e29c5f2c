// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-network-reader.h"

#include "../../base/text-file.h"
#include "../../base/text.h"
#include "formats.h"

#include "ns3/hdr-error.h"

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
        if (matches)
        {
            throw InputError(Where(name) + "this looks like " + format +
                             "; save it as a table of links or positions, GraphML or DOT");
        }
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
void
BlankDescription(std::string& text)
{
    const std::string_view start = Trim(text);
    const std::string_view line = start.substr(0, start.find('\n'));
    const std::string_view rest = Trim(start.substr(line.size()));
    if (StartsWith(line, "{") && EndsWith(Trim(line), "}") && !rest.empty() && rest[0] != '{')
    {
        text.erase(line.data() - text.data(), line.size());
    }
}

NetworkFile
Parse(std::string bytes,
      const std::string& name,
      const NetworkOptions& options,
      std::vector<std::string>& warnings)
{
    NetworkBuilder builder(options);
    builder.where = [&] { return Where(name); };
    {
        std::string text = DecodeText(std::move(bytes),
                                      name,
                                      builder.warnings,
                                      options.text.encoding,
                                      options.text.optionPrefix + "encoding");
        TakeLines(text, options.text.skipLines);
        BlankDescription(text);
        const std::string_view start = Trim(text).substr(0, 4096);
        if (StartsWith(start, "<?") || StartsWith(start, "<!") || StartsWith(start, "<graphml"))
        {
            builder.form = "GraphML";
            ReadGraphMl(text, name, builder);
        }
        else if (IsDot(text))
        {
            builder.form = "DOT";
            ReadDot(text, name, builder);
        }
        else
        {
            RefuseOtherFormats(start, name);
            ReadNetworkTable(std::move(text), name, builder);
        }
    } // The text is freed before the links are sorted.
    builder.where = [&] { return Where(name); };
    return builder.Finish(warnings);
}

} // namespace

NetworkFile
ReadNetworkFile(const std::string& file,
                const NetworkOptions& options,
                std::vector<std::string>& warnings)
{
    return Parse(ReadBytes(file), file, options, warnings);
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
    return Parse(std::move(bytes), name, options, warnings).network;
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
        if (link.delivery && !(*link.delivery >= 0 && *link.delivery <= 1))
        {
            throw InputError(Where(name) + "the delivery ratio from " + Quote(link.from) + " to " +
                             Quote(link.to) + " is not from 0 to 1");
        }
        builder.AddLink(link.from,
                        link.to,
                        options.delivery == "none" ? std::nullopt : link.delivery);
    }
    return builder.Finish(warnings).network;
}

} // namespace ns3::hdr
