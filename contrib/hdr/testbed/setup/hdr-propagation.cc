// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-propagation.h"

#include "../../base/text.h"
#include "abort-on-bad-input.h"
#include "hdr-tag-helper.h"

#include "ns3/double.h"
#include "ns3/hdr-error-curve.h"
#include "ns3/hdr-geometry.h"
#include "ns3/log.h"
#include "ns3/mobility-model.h"
#include "ns3/three-gpp-propagation-loss-model.h"

#include <algorithm>
#include <cmath>
#include <iostream>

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

/// ns-3's AssignStreams leaves out the draws of whether two nodes are in line of sight.
void
AssignAllStreams(Ptr<PropagationLossModel> model, int64_t stream)
{
    for (stream += model->AssignStreams(stream); model; model = model->GetNext())
    {
        const auto threeGpp = DynamicCast<ThreeGppPropagationLossModel>(model);
        if (threeGpp && threeGpp->GetChannelConditionModel())
        {
            stream += threeGpp->GetChannelConditionModel()->AssignStreams(stream);
        }
    }
}

/// The error curve is for 2.4 GHz, and no model of ns-3 has that by default.
void
WarnOfFrequency(Ptr<PropagationLossModel> model, std::vector<std::string>& warnings)
{
    const TypeId type = model->GetInstanceTypeId();
    for (const std::string name : {"Frequency", "ReferenceLoss"})
    {
        TypeId::AttributeInformation attribute;
        DoubleValue value;
        const auto initial = type.LookupAttributeByName(name, &attribute)
                                 ? DynamicCast<const DoubleValue>(attribute.originalInitialValue)
                                 : nullptr;
        if (initial && model->GetAttributeFailSafe(name, value) && value.Get() == initial->Get())
        {
            const bool isLoss = name == "ReferenceLoss";
            warnings.push_back(
                type.GetName() + " has its default " + name + ", " +
                (isLoss ? io::FormatNumber(value.Get(), 3) + " dB, which is that of 1 m at 5.15"
                        : io::FormatNumber(value.Get() / 1e9)) +
                " GHz, but the radio is 802.15.4 at 2.4 GHz; set " + name +
                (isLoss ? "=40.05" : "=2.4e9"));
        }
    }
}

} // namespace

std::vector<MeasuredPair>
MeasurePairs(const NodeContainer& nodes,
             Ptr<PropagationLossModel> model,
             const LinkBudget& budget,
             std::vector<std::string>& warnings)
{
    Require(model && std::isfinite(budget.txPowerDbm - budget.noiseDbm + budget.shadowingDb) &&
                budget.shadowingDb >= 0 && budget.minDelivery >= 0 && budget.minDelivery <= 1 &&
                budget.frameBytes >= ACK_BYTES,
            "a link budget needs a model, finite powers, shadowing of 0 dB or more, a least "
            "delivery from 0 to 1, and a frame of 5 bytes or more");
    const auto shadows = CreateObject<NormalRandomVariable>();
    shadows->SetStream(budget.stream);
    AssignAllStreams(model, budget.stream + 1);
    for (auto each = model; each; each = each->GetNext())
    {
        WarnOfFrequency(each, warnings);
    }
    bool isCutByHeight = false;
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
        isCutByHeight = isCutByHeight ||
                        (rxDbm == -FOREVER &&
                         (places[from]->GetPosition().z == 0 || places[to]->GetPosition().z == 0));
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
    if (isCutByHeight)
    {
        warnings.emplace_back(
            "the model lets no signal reach or leave a node at a height of 0; give the positions a "
            "z, or set the model's HeightAboveZ if it has one");
    }
    return pairs;
}

std::vector<MeasuredPair>
MeasurePairs(const NodeContainer& nodes, Ptr<PropagationLossModel> model, const LinkBudget& budget)
{
    std::vector<std::string> warnings;
    std::vector<MeasuredPair> pairs = MeasurePairs(nodes, model, budget, warnings);
    for (const std::string& warning : warnings)
    {
        std::cerr << "hdr: warning: " << warning << '\n';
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
