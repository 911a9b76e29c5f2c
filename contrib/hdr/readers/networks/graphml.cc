// SPDX-License-Identifier: GPL-2.0-only
#include "formats.h"
#include "xml.h"

#include <map>

namespace ns3::hdr::io
{
namespace
{

constexpr size_t MAX_KEYS = 1024;

/// Nodes are read in one pass and links in a second, as a link may come before its nodes.
class GraphMlReader
{
  public:
    GraphMlReader(std::string_view text, const std::string& name, NetworkBuilder& builder)
        : m_xml(text, name),
          m_builder(builder)
    {
        m_builder.where = [this] { return m_xml.Where(); };
    }

    void ReadNodes()
    {
        for (auto event = m_xml.Next(); event != XmlReader::Event::END; event = m_xml.Next())
        {
            if (event == XmlReader::Event::OPEN)
            {
                Open();
            }
            else if (event == XmlReader::Event::CLOSE && IsGraphPart("node"))
            {
                m_openNodes.pop_back();
            }
        }
    }

    void ReadLinks(XmlReader fromStart)
    {
        m_xml = std::move(fromStart);
        for (auto event = m_xml.Next(); event != XmlReader::Event::END; event = m_xml.Next())
        {
            if (event == XmlReader::Event::OPEN && IsGraphPart("edge"))
            {
                ReadEdge();
            }
        }
    }

  private:
    bool IsGraphPart(std::string_view element) const
    {
        return m_xml.Element() == element && m_xml.Element(1) == "graph";
    }

    std::string Require(const char* attribute) const
    {
        const auto value = m_xml.Attribute(attribute);
        HDR_REQUIRE(value.has_value(),
                    m_xml.Where() + "the " + std::string(m_xml.Element()) + " has no " + attribute);
        return *value;
    }

    NodeIndex FindEnd(const char* attribute) const
    {
        const std::string name = Require(attribute);
        const auto node = m_builder.Find(name);
        HDR_REQUIRE(node.has_value(),
                    m_xml.Where() + "the edge's " + attribute + " " + Quote(name) +
                        " is not one of the nodes");
        return *node;
    }

    /// Reads to the end of the element that has just opened, and returns its own text.
    std::string TakeText(bool wanted = true)
    {
        std::string text;
        for (size_t depth = 1; depth > 0;)
        {
            const auto event = m_xml.Next();
            depth += event == XmlReader::Event::OPEN ? 1 : 0;
            depth -= event == XmlReader::Event::CLOSE ? 1 : 0;
            if (wanted && event == XmlReader::Event::TEXT && depth == 1 && text.size() < MEBIBYTE)
            {
                text += m_xml.Text();
            }
        }
        return text;
    }

    /// Reads up to the edge's end, or to a graph inside it.
    void ReadEdge()
    {
        const Link link{FindEnd("source"), FindEnd("target")};
        const auto directed = m_xml.Attribute("directed");
        const bool bothWays = directed ? IsOneOf(*directed, {"false", "0"}) : m_isUndirected;
        std::optional<double> ratio = m_defaultRatio;
        for (auto event = m_xml.Next();
             event == XmlReader::Event::TEXT ||
             (event == XmlReader::Event::OPEN && m_xml.Element() != "graph");
             event = m_xml.Next())
        {
            if (event == XmlReader::Event::OPEN)
            {
                const auto key = m_edgeKeys.find(m_xml.Attribute("key").value_or(""));
                const bool matters = key != m_edgeKeys.end();
                const std::string text = TakeText(matters);
                if (matters)
                {
                    m_builder.links.ReadAttribute(key->second, text, ratio);
                }
            }
        }
        m_builder.links.Add(link, ratio, bothWays);
    }

    void Open()
    {
        const std::string_view element = m_xml.Element();
        const std::string_view parent = m_xml.Element(1);
        HDR_REQUIRE(!parent.empty() || element == "graphml",
                    m_xml.Where() + "this is XML with the root " + Quote(element) +
                        ", and not GraphML");
        HDR_REQUIRE(!IsGraphPart("hyperedge"),
                    m_xml.Where() + "a hyperedge is not a link; replace it with edges");
        if (element == "key" && parent == "graphml")
        {
            OpenKey();
        }
        else if (element == "default" && parent == "key" && !m_keyMeaning.empty())
        {
            m_defaults[m_keyMeaning] = Trim(TakeText()).substr(0, 256);
        }
        else if (element == "default" && parent == "key" && !m_edgeKeyName.empty())
        {
            m_builder.links.ReadAttribute(m_edgeKeyName, TakeText(), m_defaultRatio);
        }
        else if (element == "graph" && parent == "graphml")
        {
            HDR_REQUIRE(++m_graphCount == 1,
                        m_xml.Where() + "the file has a second graph; keep one");
            m_isUndirected = m_xml.Attribute("edgedefault") == "undirected";
        }
        else if (IsGraphPart("node"))
        {
            m_openNodes.push_back(m_builder.NewNode(Require("id")));
            m_hasShownLabel = false;
            for (const auto& [meaning, value] : m_defaults)
            {
                m_builder.SetAttribute(m_openNodes.back(), meaning, value);
            }
        }
        else if (!m_openNodes.empty())
        {
            OpenInNode(element, parent);
        }
    }

    void OpenKey()
    {
        const std::string owner = m_xml.Attribute("for").value_or("all");
        const std::string id = Require("id");
        const std::string name = m_xml.Attribute("attr.name").value_or(id);
        m_keyMeaning = IsOneOf(owner, {"node", "all"}) ? KnownAttribute(name) : "";
        if (!m_keyMeaning.empty() && m_meanings.size() < MAX_KEYS)
        {
            m_meanings[id] = m_keyMeaning;
        }
        const bool forEdges =
            IsOneOf(owner, {"edge", "all"}) && LinkList::Heeds(name, m_builder.options);
        m_edgeKeyName = forEdges ? name : "";
        if (forEdges && m_edgeKeys.size() < MAX_KEYS)
        {
            m_edgeKeys[id] = name;
        }
    }

    void OpenInNode(std::string_view element, std::string_view parent)
    {
        const NodeIndex node = m_openNodes.back();
        if (element == "graph" && parent == "node")
        {
            m_builder.groups.insert(node);
        }
        else if (element == "data" && parent == "node")
        {
            if (const auto key = m_meanings.find(Require("key")); key != m_meanings.end())
            {
                m_builder.SetAttribute(node, key->second, TakeText());
            }
        }
        else if (element == "NodeLabel" && !m_hasShownLabel) // What yEd shows on the node.
        {
            m_builder.SetAttribute(node, "label", TakeText());
            m_builder.prefersLabels = m_hasShownLabel = true;
        }
    }

    XmlReader m_xml;
    NetworkBuilder& m_builder;
    std::map<std::string, std::string> m_meanings; ///< For the ids of the keys that matter.
    std::map<std::string, std::string> m_defaults; ///< By meaning.
    std::string m_keyMeaning;                      ///< Of the last key.
    std::map<std::string, std::string> m_edgeKeys; ///< Their names, for the ids that matter.
    std::string m_edgeKeyName;                     ///< Of the last key.
    std::optional<double> m_defaultRatio;
    bool m_isUndirected = false;
    std::vector<NodeIndex> m_openNodes;
    size_t m_graphCount = 0;
    bool m_hasShownLabel = false;
};

} // namespace

void
ReadGraphMl(std::string_view text, const std::string& name, NetworkBuilder& builder)
{
    builder.form = "GraphML";
    GraphMlReader reader(text, name, builder);
    reader.ReadNodes();
    reader.ReadLinks({text, name});
}

} // namespace ns3::hdr::io
