// SPDX-License-Identifier: GPL-2.0-only
#include "integer-program.h"

#include "ns3/hdr-error.h"

#include <algorithm>
#include <locale>
#include <sstream>

namespace ns3::hdr::planner
{
namespace
{

/// Each takes about 300 bytes of text, and a solver takes several times that.
constexpr size_t MAX_FLOW_VARIABLES = 1'000'000;

/// A solver's flows below this are noise.
constexpr double LEAST_FLOW = 1e-7;

/// Ends the names of the variables of one arc of one route.
std::string
Suffix(size_t source, size_t path, Vertex from, Vertex to)
{
    return std::to_string(SourceVertex(source)) + (path == 0 ? "a_" : "b_") + std::to_string(from) +
           "_" + std::to_string(to);
}

/// The arcs that the source may need, grouped by tail. It needs no other way to its own neighbours.
std::vector<VertexPair>
UsefulArcs(const Graph& graph, size_t source)
{
    const Vertex start = SourceVertex(source);
    const Span own = graph.Next(start);
    std::vector<VertexPair> arcs;
    for (Vertex v : SearchBreadthFirst(graph.Forwards(), {start}).order)
    {
        for (Vertex next : graph.Next(v))
        {
            if (v == start || !std::binary_search(own.begin(), own.end(), next))
            {
                arcs.emplace_back(v, next);
            }
        }
    }
    return arcs;
}

// Each route is a flow that may leave a vertex by one arc only. When the fairness is sought, flows
// are divided by the greatest rate, which makes the ratio linear (Charnes and Cooper, 1962).
class Writer
{
  public:
    Writer(const Graph& graph, const Question& question)
        : m_graph(graph),
          m_question(question),
          m_widths(WidestPaths(graph)),
          m_loads(graph.Size())
    {
        m_text.imbue(std::locale::classic());
        m_text.precision(15);
        if (question.total)
        {
            const double mean = *question.total / static_cast<double>(graph.SourceCount());
            m_maxScale = 1 / std::max(question.greatestRate, mean);
        }
    }

    std::string Write()
    {
        m_text << "Maximize\n goal: " << OBJECTIVE << "\nSubject To\n";
        std::string total;
        for (size_t source = 0; source < m_graph.SourceCount(); ++source)
        {
            WriteSource(source);
            total += "\n  + r" + std::to_string(SourceVertex(source));
        }
        for (Vertex v = 0; v < m_graph.Size(); ++v)
        {
            if (!m_loads[v].empty())
            {
                m_text << " load" << v << ":" << m_loads[v] << " - " << m_graph.Capacity(v)
                       << " scale <= 0\n";
            }
        }
        m_text << " total:" << total << " - ";
        if (m_question.total)
        {
            m_text << *m_question.total << " scale >= 0\n";
        }
        else
        {
            m_text << 1 / m_question.unit << " " << OBJECTIVE << " = 0\n";
        }
        m_text << "Bounds\n " << (m_question.total ? 0 : 1) << " <= scale <= " << m_maxScale
               << "\n " << m_question.lowest << " <= " << OBJECTIVE;
        if (m_question.highest != UNLIMITED)
        {
            m_text << " <= " << m_question.highest;
        }
        m_text << (m_binaries.empty() ? "" : "\nBinaries") << m_binaries << "\nEnd\n";
        return m_text.str();
    }

  private:
    void WriteSource(size_t source)
    {
        const std::vector<VertexPair> arcs = UsefulArcs(m_graph, source);
        m_flowCount += m_graph.PathCount() * arcs.size();
        Require(m_flowCount <= MAX_FLOW_VARIABLES,
                "the network is too large for an integer program, which would have more than " +
                    std::to_string(MAX_FLOW_VARIABLES) + " flows; plan it without one");
        const std::string s = std::to_string(SourceVertex(source));
        m_text << " rate" << s << ": r" << s << "a + r" << s << "b - r" << s << " = 0\n"
               << " order" << s << ": r" << s << "a - r" << s << "b >= 0\n";
        if (m_question.total)
        {
            m_text << " most" << s << ": r" << s << " <= 1\n"
                   << " least" << s << ": r" << s << " - " << OBJECTIVE << " >= 0\n";
        }
        WriteRoute(source, 0, arcs);
        if (m_graph.PathCount() == 2)
        {
            WriteRoute(source, 1, arcs);
        }
        else
        {
            m_text << " single" << s << ": r" << s << "b = 0\n";
        }
    }

    void WriteRoute(size_t source, size_t path, const std::vector<VertexPair>& arcs)
    {
        const Vertex start = SourceVertex(source);
        const std::string route = std::to_string(start) + (path == 0 ? "a" : "b");
        std::map<Vertex, std::string> balances{{start, " r" + route}};
        std::map<Vertex, std::string> choices;
        for (size_t i = 0; i < arcs.size(); ++i)
        {
            const auto [from, to] = arcs[i];
            const std::string arc = Suffix(source, path, from, to);
            balances[from] += "\n  - f" + arc;
            if (to != SINK)
            {
                balances[to] += "\n  + f" + arc;
                m_loads[to] += "\n  + f" + arc;
            }
            if ((i > 0 && arcs[i - 1].first == from) ||
                (i + 1 < arcs.size() && arcs[i + 1].first == from))
            {
                const double widest =
                    m_maxScale * std::min({m_widths[start], m_widths[from], m_widths[to]});
                const double limit =
                    m_question.total ? std::min(widest, path == 0 ? 1 : 0.5) : widest;
                m_text << " on" << arc << ": f" << arc << " - " << limit << " y" << arc
                       << " <= 0\n";
                choices[from] += "\n  + y" + arc;
                m_binaries += "\n y" + arc;
            }
        }
        for (const auto& [v, terms] : balances)
        {
            m_text << " pass" << route << "_" << v << ":" << terms << " = 0\n";
        }
        for (const auto& [v, terms] : choices)
        {
            m_text << " one" << route << "_" << v << ":" << terms << " = 1\n";
        }
    }

    const Graph& m_graph;
    const Question& m_question;
    std::vector<double> m_widths;
    std::vector<std::string> m_loads; ///< The terms of each relay's load.
    std::string m_binaries;
    std::ostringstream m_text;
    size_t m_flowCount = 0;
    double m_maxScale = 1;
};

/// Empty if the route carries nothing.
Route
ReadRoute(const Graph& graph,
          const std::map<std::string, double>& values,
          size_t source,
          size_t path)
{
    Route route{SourceVertex(source)};
    while (route.back() != SINK)
    {
        std::pair<double, Vertex> widest{LEAST_FLOW, NO_VERTEX};
        for (Vertex next : graph.Next(route.back()))
        {
            if (const auto flow = values.find("f" + Suffix(source, path, route.back(), next));
                flow != values.end())
            {
                widest = std::max(widest, {flow->second, next});
            }
        }
        if (widest.second == NO_VERTEX || std::count(route.begin(), route.end(), widest.second) > 0)
        {
            return {};
        }
        route.push_back(widest.second);
    }
    return route;
}

} // namespace

std::string
WriteProgram(const Graph& graph, const Question& question)
{
    return Writer(graph, question).Write();
}

std::string
DescribeProgram(const Problem& problem, const Question& question)
{
    std::string text = problem.graph.PathCount() == 2 ? "\\ Two paths" : "\\ One path";
    text += question.total ? " for each source, with the highest fairness at the maximum flow.\n"
                           : " for each source, with the greatest total flow.\n";
    text += "\\ Source S has the paths Sa and Sb, with the flows rSa and rSb, and the rate rS.\n"
            "\\ fSa_U_V is the flow of path Sa from node U to node V, and ySa_U_V lets it pass.\n"
            "\\ In units of the widest path's capacity, a flow is its variable divided by scale.\n";
    for (Vertex v = 0; v < problem.graph.Size(); ++v)
    {
        // A name must not end its comment, nor pass the line length that solvers read.
        std::string name = problem.network.names[problem.nodeOf[v]].substr(0, 200);
        std::replace_if(
            name.begin(),
            name.end(),
            [](unsigned char c) { return c < ' ' || c == 0x7f; },
            ' ');
        text += "\\ node " + std::to_string(v) + ": " + name + "\n";
    }
    return text;
}

Routing
ReadRoutes(const Graph& graph, const std::map<std::string, double>& values, Routing routing)
{
    for (size_t source = 0; source < routing.size(); ++source)
    {
        const Route first = ReadRoute(graph, values, source, 0);
        const Route second = ReadRoute(graph, values, source, 1);
        if (!first.empty())
        {
            routing[source] = {first, second.empty() ? first : second};
        }
    }
    return routing;
}

} // namespace ns3::hdr::planner
