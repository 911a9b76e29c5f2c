// SPDX-License-Identifier: GPL-2.0-only
#include "../../testbed/books/verdicts.h"
#include "../../testbed/compat/clock.h"
#include "rpl-router.h"

#include "ns3/double.h"
#include "ns3/hdr-error.h"
#include "ns3/uinteger.h"

namespace ns3::hdr
{

NS_OBJECT_ENSURE_REGISTERED(Rpl);

TypeId
Rpl::GetTypeId()
{
    static TypeId tid = [] {
        TypeId type =
            TypeId("ns3::hdr::Rpl").SetParent<HopByHop>().SetGroupName("Hdr").AddConstructor<Rpl>();
        const auto addTime = [&](const char* name, Time Rpl::*member, double s, const char* help) {
            type.AddAttribute(name,
                              help,
                              TimeValue(Seconds(s)),
                              MakeTimeAccessor(member),
                              MakeTimeChecker(MilliSeconds(1), Days(30)));
        };
        const auto addEtx =
            [&](const char* name, double Rpl::*member, double etx, double least, const char* help) {
                type.AddAttribute(name,
                                  help,
                                  DoubleValue(etx),
                                  MakeDoubleAccessor(member),
                                  MakeDoubleChecker<double>(least, 256));
            };
        const auto addCount = [&](const char* name,
                                  uint32_t Rpl::*member,
                                  uint32_t count,
                                  uint32_t most,
                                  const char* help) {
            type.AddAttribute(name,
                              help,
                              UintegerValue(count),
                              MakeUintegerAccessor(member),
                              MakeUintegerChecker<uint32_t>(0, most));
        };
        // clang-format off
        addTime("DioIntervalMin", &Rpl::dioIntervalMin, 4.096,
                "Trickle's shortest interval. Contiki-NG: RPL_DIO_INTERVAL_MIN; RFC 6550 has 8 ms.");
        addCount("DioDoublings", &Rpl::dioDoublings, 8, 24,
                 "How often that interval doubles. Contiki-NG: RPL_DIO_INTERVAL_DOUBLINGS; RFC 6550 has 20.");
        addCount("DioRedundancy", &Rpl::dioRedundancy, 0, 255,
                 "So many DIOs heard suppress one's own; 0 for never. Contiki-NG: RPL_DIO_REDUNDANCY; RFC 6550 has 10.");
        addEtx("MaxLinkEtx", &Rpl::maxLinkEtx, 4, 1,
               "The greatest estimate of a link to a parent. RFC 6719: MAX_LINK_METRIC.");
        addCount("GraceFrames", &Rpl::graceFrames, 3, 255,
                 "The present parent is exempt from that until so many frames in a row go unacknowledged. It is our "
                 "own choice, and 0 gives Contiki-NG's rule.");
        addEtx("MaxRankIncrease", &Rpl::maxRankIncrease, 8, 0,
               "How far a rank may rise above its lowest, in ETX; 0 for any. Contiki-NG: RPL_MAX_RANKINC.");
        addEtx("SignificantChange", &Rpl::significantChange, 4, 0,
               "A greater change of rank, in ETX, resets Trickle. Contiki-NG: RPL_SIGNIFICANT_CHANGE_THRESHOLD.");
        addEtx("SwitchThreshold", &Rpl::switchThreshold, 1.5, 0,
               "The gain in ETX for which the parent is changed. RFC 6719: PARENT_SWITCH_THRESHOLD.");
        addTime("SwitchTime", &Rpl::switchTime, 600,
                "It is changed for any gain that lasts longer. Contiki-NG: TIME_THRESHOLD.");
        addEtx("InitialEtx", &Rpl::initialEtx, 2, 1,
               "The estimate of a link that is untried. Contiki-NG: ETX_DEFAULT.");
        addCount("NoAckPenalty", &Rpl::noAckPenalty, 12, 255,
                 "The tries that are added for a frame that is never acknowledged. Contiki-NG: ETX_NOACK_PENALTY.");
        addTime("FreshTime", &Rpl::freshTime, 600,
                "An estimate is stale this long after its last frame. Contiki-NG: FRESHNESS_EXPIRATION_TIME.");
        addTime("ProbeInterval", &Rpl::probeInterval, 90,
                "The mean time between probes of stale links. Contiki-NG: RPL_PROBING_INTERVAL.");
        addTime("DisInterval", &Rpl::disInterval, 30,
                "The mean time between the DISs of a node with no parent. Contiki-NG: RPL_DIS_INTERVAL.");
        addTime("LeaveTime", &Rpl::leaveTime, 300,
                "After this long with no parent, a node forgets all. Contiki-NG: RPL_DELAY_BEFORE_LEAVING.");
        // clang-format on
        return type;
    }();
    return tid;
}

bool
Rpl::IsBetter(const RplCandidate& a, const RplCandidate& b, bool bIsParent) const
{
    const double gain = b.pathEtx - a.pathEtx;
    return gain > 0 && (!bIsParent || gain >= switchThreshold || a.longBetter);
}

double
Rpl::FindMetric(double /* level */, double /* parentMetric */) const
{
    return 0;
}

double
Rpl::GetMetricStep() const
{
    return 0;
}

void
Rpl::Check(const RadioSettings& radio) const
{
    Require(radio.GetRetries() > 0,
            "radio.retries: RPL learns its links from acknowledgements, so it must be above 0");
    Require(ToSeconds(dioIntervalMin) * std::exp2(dioDoublings) < 1e9,
            "rpl.dio_doublings: Trickle's longest interval would be beyond ns-3's clock");
}

void
Rpl::Complete(RunResult& result) const
{
    if (m_gracedFrames > 0)
    {
        result.remarks.push_back({"grace", {{"count", static_cast<double>(m_gracedFrames)}}});
    }
    const auto unrouted = result.packets.dropped[static_cast<size_t>(DropReason::NO_ROUTE)];
    const double share =
        static_cast<double>(unrouted) / static_cast<double>(result.packets.offered);
    if (share > NOTABLE_SHARE && result.throughputPps > 0 &&
        result.deliveryRatio < 1 - NOTABLE_SHARE)
    {
        result.remarks.push_back({"detached", {{"share", share}}});
    }
}

std::unique_ptr<Router>
Rpl::MakeRouter()
{
    return std::make_unique<RplRouter>(*this, m_gracedFrames);
}

} // namespace ns3::hdr
