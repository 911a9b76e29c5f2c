// SPDX-License-Identifier: GPL-2.0-only
#include "medium.h"

#include "../radio/wpan-radio.h"

#include "ns3/hdr-ideal-radio.h"
#include "ns3/pointer.h"

namespace ns3::hdr
{

Medium
DescribeMedium(const RadioSettings& radio)
{
    if (radio.model == RadioModel::IDEAL)
    {
        return {Medium::Kind::IDEAL,
                UINT16_MAX,
                radio.hopDelayS,
                radio.loss,
                radio.GetRetries(),
                radio.payloadBytes};
    }
    return {Medium::Kind::CONTENDED,
            WpanNetDevice::MTU,
            0,
            radio.loss,
            radio.GetRetries(),
            radio.payloadBytes};
}

Medium
DescribeMedium(const Ptr<NetDevice>& device, uint32_t payloadBytes)
{
    RadioSettings radio;
    radio.payloadBytes = payloadBytes;
    if (!DynamicCast<TagNetDevice>(device))
    {
        return {Medium::Kind::FOREIGN, device->GetMtu(), 0, 0, 0, radio.payloadBytes};
    }
    radio.model = RadioModel::IEEE_802_15_4;
    if (const auto channel = DynamicCast<IdealChannel>(device->GetChannel()))
    {
        radio.model = RadioModel::IDEAL;
        radio.hopDelayS = channel->GetDelay().GetSeconds();
    }
    radio.retries = StaticCast<TagNetDevice>(device)->GetRetries();
    PointerValue errors;
    device->GetAttribute("ReceiveErrorModel", errors);
    if (const auto rate = errors.Get<RateErrorModel>();
        rate && rate->GetUnit() == RateErrorModel::ERROR_UNIT_PACKET)
    {
        radio.loss = rate->GetRate();
    }
    Medium medium = DescribeMedium(radio);
    medium.mtu = device->GetMtu();
    medium.linksFail = FindLinkTruth(device) != nullptr;
    return medium;
}

const LinkTruth*
FindLinkTruth(const Ptr<NetDevice>& device)
{
    const auto tag = DynamicCast<TagNetDevice>(device);
    return tag ? tag->m_truth.get() : nullptr;
}

LinkRules
MakeLinkRules(const RadioCosts& costs, const Medium& medium, const Radios& radios)
{
    const uint32_t bytes = DATA_HEADER_BYTES + medium.payloadBytes;
    const auto costData = [&](const RadioCosts& its) {
        return FrameCosts{CostJ(its, Activity::TRANSMIT, bytes),
                          CostJ(its, Activity::RECEIVE, bytes),
                          medium.kind == Medium::Kind::FOREIGN ? 0 : CostJ(its, Activity::OVERHEAR),
                          CostJ(its, Activity::ACK_TRANSMIT),
                          CostJ(its, Activity::ACK_RECEIVE),
                          0,
                          its.senseJ};
    };
    LinkRules rules{costData(costs), medium.loss, medium.retries};
    for (NodeIndex node = 0; node < radios.size(); ++node)
    {
        if (const FrameCosts own = radios[node] ? costData(radios[node]->GetCosts()) : rules.data;
            !(own == rules.data))
        {
            rules.ownData[node] = own;
        }
    }
    return rules;
}

LinkRules
MakeLinkRules(const Settings& settings)
{
    const Medium medium = DescribeMedium(settings.radio);
    LinkRules rules = MakeLinkRules(settings.radio.costs, medium);
    for (const auto& [node, costs] : settings.nodeCosts)
    {
        rules.ownData[node] = MakeLinkRules(costs, medium).data;
    }
    return rules;
}

} // namespace ns3::hdr
