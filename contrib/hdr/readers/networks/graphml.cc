// SPDX-License-Identifier: GPL-2.0-only
#include "../../base/text-file.h"
#include "../../base/text.h"
#include "node-attributes.h"
#include "xml.h"

#include "ns3/hdr-error.h"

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
          m_builder(builder),
          m_attributes(builder)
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
                const NodeIndex source = FindEnd("source");
                m_builder.AddLink(source, FindEnd("target"));
            }
        }
    }

    void Finish()
    {
        m_attributes.Finish(m_groups);
    }

  private:
    [[noreturn]] void Fail(const std::string& cause) const
    {
        throw InputError(m_xml.Where() + cause);
    }

    bool IsGraphPart(std::string_view element) const
    {
        return m_xml.Element() == element && m_xml.Element(1) == "graph";
    }

    std::string Require(const char* attribute) const
    {
        const auto value = m_xml.Attribute(attribute);
        if (!value)
        {
            Fail("the " + std::string(m_xml.Element()) + " has no " + attribute);
        }
        return *value;
    }

    NodeIndex FindEnd(const char* attribute) const
    {
        const auto node = m_builder.Find(Require(attribute));
        if (!node)
        {
            Fail("the edge's " + std::string(attribute) + " " + Quote(Require(attribute)) +
                 " is not one of the nodes");
        }
        return *node;
    }

    /// Reads to the end of the element that has just opened, and returns its own text.
    std::string TakeText()
    {
        std::string text;
        for (size_t depth = 1; depth > 0;)
        {
            const auto event = m_xml.Next();
            depth += event == XmlReader::Event::OPEN ? 1 : 0;
            depth -= event == XmlReader::Event::CLOSE ? 1 : 0;
            if (event == XmlReader::Event::TEXT && depth == 1 && text.size() < MEBIBYTE)
            {
                text += m_xml.Text();
            }
        }
        return text;
    }

    void Open()
    {
        const std::string_view element = m_xml.Element();
        const std::string_view parent = m_xml.Element(1);
        if (parent.empty() && element != "graphml")
        {
            Fail("this is XML with the root " + Quote(element) + ", and not GraphML");
        }
        if (element == "key" && parent == "graphml")
        {
            OpenKey();
        }
        else if (element == "default" && parent == "key" && !m_keyMeaning.empty())
        {
            m_defaults[m_keyMeaning] = Trim(TakeText()).substr(0, 256);
        }
        else if (element == "graph" && parent == "graphml" && ++m_graphCount > 1)
        {
            Fail("the file has a second graph; keep one");
        }
        else if (IsGraphPart("hyperedge"))
        {
            Fail("a hyperedge is not a link; replace it with edges");
        }
        else if (IsGraphPart("node"))
        {
            m_openNodes.push_back(m_builder.NewNode(Require("id")));
            m_hasShownLabel = false;
            for (const auto& [meaning, value] : m_defaults)
            {
                m_attributes.Set(m_openNodes.back(), meaning, value);
            }
        }
        else if (!m_openNodes.empty())
        {
            OpenInNode(element, parent);
        }
    }

    void OpenKey()
    {
        const bool forNodes = IsOneOf(m_xml.Attribute("for").value_or("all"), {"node", "all"});
        const std::string id = Require("id");
        const std::string name = m_xml.Attribute("attr.name").value_or(id);
        m_keyMeaning = forNodes ? NodeAttributes::Known(name) : "";
        if (!m_keyMeaning.empty() && m_meanings.size() < MAX_KEYS)
        {
            m_meanings[id] = m_keyMeaning;
        }
    }

    void OpenInNode(std::string_view element, std::string_view parent)
    {
        const NodeIndex node = m_openNodes.back();
        if (element == "graph" && parent == "node" && (m_groups.empty() || m_groups.back() != node))
        {
            m_groups.push_back(node);
        }
        else if (element == "data" && parent == "node")
        {
            if (const auto key = m_meanings.find(Require("key")); key != m_meanings.end())
            {
                m_attributes.Set(node, key->second, TakeText());
            }
        }
        else if (element == "NodeLabel" && !m_hasShownLabel) // What yEd shows on the node.
        {
            m_builder.SetLabel(node, TakeText());
            m_builder.prefersLabels = m_hasShownLabel = true;
        }
    }

    XmlReader m_xml;
    NetworkBuilder& m_builder;
    NodeAttributes m_attributes;
    std::map<std::string, std::string> m_meanings; ///< For the ids of the keys that matter.
    std::map<std::string, std::string> m_defaults; ///< By meaning.
    std::string m_keyMeaning;                      ///< Of the last key.
    std::vector<NodeIndex> m_openNodes;
    std::vector<NodeIndex> m_groups; ///< Nodes that hold a graph.
    size_t m_graphCount = 0;
    bool m_hasShownLabel = false;
};

} // namespace

void
ReadGraphMl(std::string_view text, const std::string& name, NetworkBuilder& builder)
{
    GraphMlReader reader(text, name, builder);
    reader.ReadNodes();
    reader.ReadLinks({text, name});
    builder.where = [&] { return Where(name); };
    reader.Finish();
}

} // namespace ns3::hdr::io
