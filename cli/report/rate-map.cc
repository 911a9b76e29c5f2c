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
        canvas.AddLegendNode(marks,
                             RoundNumber(scale.GetStartPps(step), 3) + " to " +
                                 RoundNumber(scale.GetStartPps(step + 1), 3) + " pkt/s");
    }
    if (ratesPps.front().value == 0)
    {
        marks.paint = UNSERVED;
        canvas.AddLegendNode(marks, "delivers nothing");
    }
    if (ratesPps.size() + ListSinks(network).size() + network.mains.size() < network.names.size())
    {
        canvas.AddLegendNode({}, "no data, or direct");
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
{
    for (const Distribution& values : ratesPps)
    {
        for (const SourceValue& rate : values)
        {
            m_leastPps = rate.value > 0 ? std::min(m_leastPps, rate.value) : m_leastPps;
            m_greatestPps = std::max(m_greatestPps, rate.value);
        }
    }
    m_leastPps = std::min(m_leastPps, m_greatestPps / 2);
}

size_t
RateScale::FindStep(double ratePps) const
{
    size_t step = 0;
    while (step + 1 < SCALE.size() && ratePps >= GetStartPps(step + 1))
    {
        ++step;
    }
    return step;
}

double
RateScale::GetStartPps(size_t step) const
{
    return m_leastPps *
           std::pow(m_greatestPps / m_leastPps, static_cast<double>(step) / SCALE.size());
}

NetworkDrawing
DrawRates(const Network& network, const Distribution& ratesPps, const RateScale& scale)
{
    NetworkCanvas canvas(network, MarkRates(network, ratesPps, scale), {});
    ExplainScale(canvas, network, ratesPps, scale);
    return canvas.Render();
}

} // namespace ns3::hdr::cli
