// SPDX-License-Identifier: GPL-2.0-only
#include "cli/support/text.h"
#include "findings.h"

#include <algorithm>
#include <cmath>

namespace ns3::hdr::cli
{

/// So many sources are named, of those that deliver less than this share of their readings.
constexpr size_t WORST_NAMED = 3;
constexpr double ALL_BUT = 0.99;

std::string
StateDelivery(const Estimate& ratio, const Distribution& ratios)
{
    std::vector<std::string> worst;
    for (size_t i = 0; i < std::min(ratios.size(), WORST_NAMED) && ratios[i].value < ALL_BUT; ++i)
    {
        worst.push_back(Printable(ratios[i].name) + " (" + DescribeFigure(ratios[i].value, "%") +
                        ")");
    }
    return "Of the readings that fall due, " + DescribeEstimate(ratio, "%") + " reach the sink." +
           (ratios.size() < 2 ? ""
            : worst.empty()   ? " No source loses more than " +
                                  std::to_string(std::lround(100 * (1 - ALL_BUT))) + "%."
                            : " The worst served: " + Join(worst, ", ") + ".");
}

std::vector<std::string>
StateFindings(const RunFigures& run)
{
    const auto figure = [&](const char* key) { return FindFigure(run.totals, key); };
    const std::string throughput = DescribeFigure(figure("throughput_pps").value_or(0), "pkt/s");
    const bool hasPaths = HasPaths(run.totals);
    if (std::any_of(run.doubts.begin(), run.doubts.end(), std::mem_fn(&NamedDoubt::IsGrave)))
    {
        const std::optional<double> ratio = figure("delivery_ratio");
        return {"This run is in doubt: its " +
                (ratio ? DescribeFigure(*ratio, "%") + " of the readings, or " + throughput + ","
                       : throughput) +
                " may not be what " +
                (hasPaths ? "HDR sustains on these paths and" : "the protocol sustains") +
                " in this light."};
    }
    const CeilingNames& ceiling = ChooseCeiling(run.totals);
    std::string first = "The sink receives " + throughput + " through the relays";
    if (const std::optional<double> share = figure(ceiling.shareKey); share && hasPaths)
    {
        first += ", and the sources reach " + DescribeFigure(*share, "%") + " of their " +
                 ceiling.name + " rates";
    }
    std::string second;
    const auto relayed = std::count_if(run.sources.begin(),
                                       run.sources.end(),
                                       [](const SourceFigures& s) { return !s.direct; });
    if (figure("poorest_share") && relayed > 1)
    {
        first += " (the worst served, " + DescribeFigure(*figure("poorest_share"), "%") + ")";
    }
    if (const std::optional<double> share = figure("share_of_limit"))
    {
        first += (hasPaths ? ". They get " : ", which is ") + DescribeFigure(*share, "%") +
                 " of the network's limit";
    }
    if (figure("fairness") && relayed > 1 && !figure("delivery_ratio"))
    {
        second += "The poorest source gets " + DescribeFigure(*figure("fairness"), "%") +
                  " of what the richest does. ";
    }
    if (HasDip(run.totals))
    {
        second += "The worst hour has " + DescribeFigure(*figure("worst_hour_pps"), "pkt/s") + ". ";
    }
    const std::optional<double> depletionS = figure("first_depletion_s");
    const std::string relay = hasPaths ? "relay on a path" : "relay";
    second += depletionS ? "A " + relay + " is first out of energy at " +
                               DescribeFigure(*depletionS, "s") + "."
                         : "No " + relay + " runs out of energy.";
    std::vector<std::string> findings = {first + ".", second};
    if (figure("delivery_ratio"))
    {
        findings.insert(findings.begin(),
                        StateDelivery({*figure("delivery_ratio"), std::nullopt},
                                      Distribute(run, "delivery_ratio")));
    }
    return findings;
}

} // namespace ns3::hdr::cli
