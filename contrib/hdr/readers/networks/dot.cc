// SPDX-License-Identifier: GPL-2.0-only
#include "dot-lexer.h"
#include "formats.h"

#include "ns3/hdr-geometry.h"

#include <map>

// The grammar is that of graphviz.org/doc/info/lang.html. Boost's read_graphviz is not used, as
// it needs the compiled Boost.Graph and Boost.Regex libraries.

namespace ns3::hdr::io
{
namespace
{

/// Reads up to the graph's opening brace, and tells whether it got there.
bool
TakeOpening(DotLexer& lexer)
{
    lexer.Take("strict");
    if (!lexer.Take("graph") && !lexer.Take("digraph"))
    {
        return false;
    }
    if (lexer.IsId())
    {
        lexer.TakeId();
    }
    return lexer.Is("{");
}

class DotReader
{
  public:
    DotReader(std::string_view text, const std::string& name, NetworkBuilder& builder)
        : m_lexer(text, name),
          m_builder(builder)
    {
        m_builder.where = [this] { return m_lexer.Where(); };
    }

    void Read()
    {
        TakeOpening(m_lexer);
        Scope graph;
        ReadBlock(graph);
        m_lexer.Take(";");
        HDR_REQUIRE(m_lexer.Is(""),
                    m_lexer.Where() +
                        "there is more after the end of the graph; keep one graph in a file");
    }

  private:
    using Nodes = std::vector<NodeIndex>;
    using Attributes = std::map<std::string, std::string>;

    struct EdgeAttributes
    {
        std::optional<double> ratio;
        bool bothWays = false; ///< An arrow is drawn with two heads, or with none.
    };

    /// The graph or a subgraph.
    struct Scope
    {
        size_t depth = 0;
        Attributes defaults; ///< For the nodes that are first named in it.
        EdgeAttributes edgeDefaults;
        size_t id = 0; ///< A name stands for a subgraph only within its parent.
        Nodes members; ///< Kept for subgraphs only.
    };

    void ReadBlock(Scope& scope)
    {
        m_lexer.Expect("{");
        while (!m_lexer.Take("}"))
        {
            if (!m_lexer.Take(";"))
            {
                ReadStatement(scope);
            }
        }
    }

    void ReadStatement(Scope& scope)
    {
        if (m_lexer.Take("node"))
        {
            for (auto& [name, value] : ReadAttributes())
            {
                scope.defaults[name] = value;
            }
            return;
        }
        if (m_lexer.Take("edge"))
        {
            ReadEdgeAttributes(scope.edgeDefaults);
            return;
        }
        if (m_lexer.Take("graph"))
        {
            ReadAttributes();
            return;
        }
        const bool isSubgraph = !m_lexer.IsId();
        const std::string first = isSubgraph ? "" : m_lexer.TakeId();
        if (!isSubgraph && m_lexer.Take("="))
        {
            m_lexer.TakeId();
            return;
        }
        Nodes nodes = isSubgraph ? ReadSubgraph(scope) : ReadNodes(first, scope);
        if (m_lexer.Is("--") || m_lexer.Is("->"))
        {
            ReadEdges(std::move(nodes), scope);
            return;
        }
        const Attributes attributes = ReadAttributes();
        for (size_t i = 0; i < nodes.size() && !isSubgraph; ++i)
        {
            Apply(attributes, nodes[i]);
        }
    }

    /// The rest of a statement such as "a -- {b c} -- d [pdr=0.9]".
    void ReadEdges(Nodes first, Scope& scope)
    {
        const bool undirected = m_lexer.Is("--");
        Nodes ends = std::move(first);
        std::vector<uint32_t> starts = {0}; // Of each group of nodes among the ends.
        while (m_lexer.Take("--") || m_lexer.Take("->"))
        {
            starts.push_back(static_cast<uint32_t>(ends.size()));
            Append(ends, m_lexer.IsId() ? ReadNodes(m_lexer.TakeId(), scope) : ReadSubgraph(scope));
            Charge(starts.size() > 2 ? 1 : 0);
        }
        starts.push_back(static_cast<uint32_t>(ends.size()));
        EdgeAttributes edge = scope.edgeDefaults;
        ReadEdgeAttributes(edge);
        for (size_t group = 0; group + 2 < starts.size(); ++group)
        {
            for (size_t a = starts[group]; a < starts[group + 1]; ++a)
            {
                for (size_t b = starts[group + 1]; b < starts[group + 2]; ++b)
                {
                    m_builder.links.Add({ends[a], ends[b]},
                                        edge.ratio,
                                        undirected || edge.bothWays);
                }
            }
        }
    }

    void VisitAttributes(const std::function<void(const std::string&, const std::string&)>& visit)
    {
        while (m_lexer.Take("["))
        {
            while (!m_lexer.Take("]"))
            {
                const std::string name = m_lexer.TakeId();
                visit(name, m_lexer.Take("=") ? m_lexer.TakeId() : "true");
                m_lexer.Take(m_lexer.Is(";") ? ";" : ",");
            }
        }
    }

    void ReadEdgeAttributes(EdgeAttributes& edge)
    {
        VisitAttributes([&](const std::string& name, const std::string& value) {
            if (LinkList::Heeds(name, m_builder.options))
            {
                m_builder.links.ReadAttribute(name, value, edge.ratio);
            }
            edge.bothWays = name == "dir" ? IsOneOf(value, {"both", "none"}) : edge.bothWays;
        });
    }

    /// Keeps those that matter for nodes.
    Attributes ReadAttributes()
    {
        Attributes attributes;
        VisitAttributes([&](const std::string& name, const std::string& value) {
            if (const std::string known = KnownAttribute(name); !known.empty())
            {
                attributes[known] = value == "\\N" || value.size() > 1024 ? "" : value;
            }
        });
        return attributes;
    }

    void Apply(const Attributes& attributes, NodeIndex node)
    {
        for (const auto& [name, value] : attributes)
        {
            m_builder.SetAttribute(node, name, value);
        }
    }

    /// One node or several with commas between, each with any port.
    Nodes ReadNodes(const std::string& first, Scope& scope)
    {
        Nodes nodes;
        do
        {
            const size_t known = m_builder.NodeCount();
            nodes.push_back(m_builder.Node(nodes.empty() ? first : m_lexer.TakeId()));
            if (nodes.back() == known)
            {
                Apply(scope.defaults, nodes.back());
            }
            while (m_lexer.Take(":"))
            {
                m_lexer.TakeId();
            }
            Charge(nodes.size() > 1 ? 1 : 0);
        } while (m_lexer.Take(","));
        AddMembers(scope, nodes);
        return nodes;
    }

    Nodes ReadSubgraph(Scope& outer)
    {
        if (!m_lexer.Is("subgraph") && !m_lexer.Is("{"))
        {
            m_lexer.TakeId(); // Reports what stands here in place of a statement.
        }
        HDR_REQUIRE(outer.depth + 1 < MAX_NESTING,
                    m_lexer.Where() + "subgraphs are nested deeper than the limit of 64");
        const std::string name = m_lexer.Take("subgraph") && m_lexer.IsId() ? m_lexer.TakeId() : "";
        Scope scope{outer.depth + 1, outer.defaults, outer.edgeDefaults, ++m_subgraphCount, {}};
        // A subgraph that is named again goes on where it left off.
        if (const auto earlier = m_named.find({outer.id, name}); earlier != m_named.end())
        {
            scope.id = earlier->second.id;
            AddMembers(scope, earlier->second.members);
            if (earlier->second.edgeDefaults.ratio)
            {
                scope.edgeDefaults = earlier->second.edgeDefaults;
            }
            for (const auto& [attribute, value] : earlier->second.defaults)
            {
                scope.defaults[attribute] = value;
            }
        }
        if (name.empty() || m_lexer.Is("{"))
        {
            ReadBlock(scope);
        }
        Nodes& members = scope.members;
        std::sort(members.begin(), members.end());
        members.erase(std::unique(members.begin(), members.end()), members.end());
        AddMembers(outer, members);
        if (!name.empty())
        {
            size_t bytes = name.size() + 200;
            for (const auto& [attribute, value] : scope.defaults)
            {
                bytes += value.size() + 100;
            }
            Charge(bytes / sizeof(NodeIndex));
            m_named[{outer.id, name}] = scope;
        }
        return members;
    }

    void AddMembers(Scope& scope, const Nodes& nodes)
    {
        if (scope.depth > 0)
        {
            Charge(nodes.size());
            scope.members.insert(scope.members.end(), nodes.begin(), nodes.end());
        }
    }

    /// Bounds the time and memory that lists of nodes take, which nesting could multiply.
    void Charge(size_t entries)
    {
        m_entries += entries;
        HDR_REQUIRE(m_entries <= 2 * MAX_LINKS,
                    m_lexer.Where() +
                        "the subgraphs hold more than the limit of 40,000,000 entries");
    }

    DotLexer m_lexer;
    NetworkBuilder& m_builder;
    std::map<std::pair<size_t, std::string>, Scope> m_named;
    size_t m_subgraphCount = 0;
    size_t m_entries = 0;
};

} // namespace

bool
IsDot(std::string_view text)
{
    bool isDot = false;
    FailureOf([&] {
        DotLexer lexer(text, "");
        const bool named = lexer.Is("digraph") || lexer.Is("graph") || lexer.Is("strict");
        // A graph whose name lacks its quotes is still no table.
        const std::string_view firstLine = Trim(text.substr(0, text.substr(0, 256).find('\n')));
        isDot = (named && EndsWith(firstLine, "{")) || TakeOpening(lexer);
    });
    return isDot;
}

void
ReadDot(std::string_view text, const std::string& name, NetworkBuilder& builder)
{
    builder.form = "DOT";
    DotReader(text, name, builder).Read();
}

} // namespace ns3::hdr::io
