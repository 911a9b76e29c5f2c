// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-propagation.h"

#include "../base/text.h"
#include "abort-on-bad-input.h"
#include "hdr-tag-helper.h"

#include "ns3/hdr-error-curve.h"
#include "ns3/hdr-geometry.h"
#include "ns3/log.h"
#include "ns3/mobility-model.h"

#include <algorithm>
#include <cmath>

namespace ns3::hdr
{

NS_LOG_COMPONENT_DEFINE("HdrPropagation");

namespace
{

/// Below this, a fifth of the bits are wrong. Most pairs are, and the curve is slow.
constexpr double HOPELESS_SNR_DB = -8;

std::vector<Ptr<MobilityModel>>
ListPlaces(const NodeContainer& nodes)
{
    std::vector<Ptr<MobilityModel>> places;
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        places.push_back((*node)->GetObject<MobilityModel>());
        Require(places.back() != Ptr<MobilityModel>(),
                "node " + std::to_string(places.size() - 1) + " has no MobilityModel");
    }
    return places;
}

} // namespace

std::vector<MeasuredPair>
MeasurePairs(const NodeContainer& nodes, Ptr<PropagationLossModel> model, const LinkBudget& budget)
{
    Require(model && std::isfinite(budget.txPowerDbm - budget.noiseDbm + budget.shadowingDb) &&
                budget.shadowingDb >= 0 && budget.minDelivery >= 0 && budget.minDelivery <= 1 &&
                budget.frameBytes >= ACK_BYTES,
            "a link budget needs a model, finite powers, shadowing of 0 dB or more, a least "
            "delivery from 0 to 1, and a frame of 5 bytes or more");
    const auto shadows = CreateObject<NormalRandomVariable>();
    shadows->SetStream(budget.stream);
    model->AssignStreams(budget.stream + 1);
    const std::vector<Ptr<MobilityModel>> places = ListPlaces(nodes);
    const auto findRatio = [&](NodeIndex from, NodeIndex to, double shadowDb) {
        const double rxDbm = model->CalcRxPower(budget.txPowerDbm, places[from], places[to]);
        if (!(rxDbm < FOREVER))
        {
            throw InputError("the model gives no received power for two nodes that are " +
                             io::FormatNumber(places[from]->GetDistanceFrom(places[to])) +
                             " m apart, at heights of " +
                             io::FormatNumber(places[from]->GetPosition().z) + " and " +
                             io::FormatNumber(places[to]->GetPosition().z) + " m");
        }
        const double snrDb = rxDbm - shadowDb - budget.noiseDbm;
        return snrDb < HOPELESS_SNR_DB ? 0 : OqpskDeliveryRatio(snrDb, budget.frameBytes);
    };
    std::vector<MeasuredPair> pairs;
    for (NodeIndex a = 0; a < places.size(); ++a)
    {
        for (NodeIndex b = a + 1; b < places.size(); ++b)
        {
            const double shadowDb =
                budget.shadowingDb > 0 ? budget.shadowingDb * shadows->GetValue() : 0;
            const DeliveryRatios ratios{findRatio(a, b, shadowDb), findRatio(b, a, shadowDb)};
            const double best = std::max(ratios.aToB, ratios.bToA);
            if (best > 0 && best >= std::min(budget.minDelivery, 0.01))
            {
                NS_LOG_LOGIC(a << " and " << b << " deliver " << ratios.aToB << " and "
                               << ratios.bToA);
                pairs.push_back({a, b, ratios});
            }
        }
        if (pairs.size() > MAX_LINKS)
        {
            throw InputError("more pairs hear each other than the limit of " +
                             std::to_string(MAX_LINKS));
        }
    }
    return pairs;
}

Network
NetworkFromPropagation(const NodeContainer& nodes,
                       Ptr<PropagationLossModel> model,
                       const LinkBudget& budget,
                       NodeIndex sink,
                       const std::vector<NodeIndex>& sources)
{
    Network network = NetworkFromLinks(nodes, {}, sink, sources);
    for (const auto& [a, b, ratios] :
         AbortOnBadInput([&] { return MeasurePairs(nodes, model, budget); }))
    {
        const double worse = std::min(ratios.aToB, ratios.bToA);
        if (worse > 0 && worse >= budget.minDelivery)
        {
            network.links.push_back({a, b});
            network.ratios.push_back(ratios);
        }
    }
    for (const Ptr<MobilityModel>& place : ListPlaces(nodes))
    {
        const Vector at = place->GetPosition();
        network.positions.push_back({at.x, at.y, at.z});
    }
    return network;
}

} // namespace ns3::hdr
