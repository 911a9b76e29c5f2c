// SPDX-License-Identifier: GPL-2.0-only
#include "cli/support/text.h"
#include "network-canvas.h"
#include "palette.h"

#include <algorithm>
#include <cmath>

namespace ns3::hdr::cli
{

namespace
{

constexpr const char* UNSERVED = R"(color="#D55E00", penwidth=2.5)";

std::string
PaintStep(size_t step)
{
    return std::string("penwidth=0.6, fillcolor=\"") + SCALE.at(step) +
           (step <= SCALE.size() / 2 ? "\", fontcolor=white" : "\"");
}

/// For a map, on which no path is drawn.
std::vector<Marks>
MarkRates(const Network& network, const Distribution& ratesPps, const RateScale& scale)
{
    std::vector<Marks> marks(network.names.size());
    const std::vector<bool> senses = MarkSensing(network);
    for (const auto& [source, name, ratePps] : ratesPps)
    {
        const NodeIndex node = network.sources.at(source);
        marks[node].source = source;
        marks[node].onPath = true;
        marks[node].mains = !senses[node];
        marks[node].paint = ratePps > 0 ? PaintStep(scale.FindStep(ratePps)) : UNSERVED;
    }
    return marks;
}

void
ExplainScale(NetworkCanvas& canvas,
             const Network& network,
             const Distribution& ratesPps,
             const RateScale& scale)
{
    Marks marks;
    for (size_t step = SCALE.size(); step-- > 0 && ratesPps.back().value > 0;)
    {
        marks.paint = PaintStep(step);
        canvas.AddLegendNode(marks, scale.DescribeStep(step));
    }
    if (ratesPps.front().value == 0)
    {
        marks.paint = UNSERVED;
        canvas.AddLegendNode(marks, "delivers nothing");
    }
    if (ratesPps.size() + ListSinks(network).size() + network.mains.size() < network.names.size())
    {
        canvas.AddLegendNode({}, "relay, or direct source");
    }
    if (!network.sensing.empty())
    {
        canvas.ExplainShape();
    }
    if (!network.ratios.empty())
    {
        canvas.AddLegendLine(WEAK, "link that delivers under 90%");
    }
}

} // namespace

RateScale::RateScale(const std::vector<Distribution>& ratesPps)
    : m_ofShares(false)
{
    double leastPps = FOREVER;
    double greatestPps = 0;
    for (const Distribution& values : ratesPps)
    {
        for (const SourceValue& rate : values)
        {
            leastPps = rate.value > 0 ? std::min(leastPps, rate.value) : leastPps;
            greatestPps = std::max(greatestPps, rate.value);
        }
    }
    leastPps = std::min(leastPps, greatestPps / 2);
    for (size_t i = 0; i < m_edges.size(); ++i)
    {
        m_edges[i] =
            leastPps * std::pow(greatestPps / leastPps, static_cast<double>(i) / SCALE.size());
    }
}

size_t
RateScale::FindStep(double value) const
{
    return std::upper_bound(m_edges.begin() + 1, m_edges.end() - 1, value) - (m_edges.begin() + 1);
}

std::string
RateScale::DescribeStep(size_t step) const
{
    const double factor = m_ofShares ? 100 : 1;
    return RoundNumber(factor * m_edges.at(step), 3) + " to " +
           RoundNumber(factor * m_edges.at(step + 1), 3) + (m_ofShares ? "% delivered" : " pkt/s");
}

NetworkDrawing
DrawRates(const Network& network,
          const Distribution& values,
          const RateScale& scale,
          const Flows& trafficPps,
          double greatestPps)
{
    std::vector<Marks> marks = MarkRates(network, values, scale);
    for (const auto& [ends, ratePps] : trafficPps)
    {
        marks[ends.first].onPath = marks[ends.second].onPath = true;
    }
    NetworkCanvas canvas(network, marks, {});
    ExplainScale(canvas, network, values, scale);
    if (!trafficPps.empty())
    {
        canvas.DrawFlows(trafficPps,
                         greatestPps,
                         "link with a little data",
                         "with " + RoundNumber(greatestPps, 3) + " pkt/s");
    }
    return canvas.Render();
}

} // namespace ns3::hdr::cli
