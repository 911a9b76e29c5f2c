// SPDX-License-Identifier: GPL-2.0-only
#include "rpl-router.h"

#include "../../testbed/compat/clock.h"

#include <utility>

namespace ns3::hdr
{

namespace
{

/// The lengths of the ICMPv6 messages, with the options that Contiki-NG sends.
constexpr uint32_t DIO_BYTES = 76;
constexpr uint32_t METRIC_BYTES = 8;
constexpr uint32_t DIS_BYTES = 6;

/// RFC 6719's MAX_PATH_COST.
constexpr uint32_t MOST_PATH_COST = 32768;

/// The parent is reconsidered at least this often, and a stale best one is probed within the last.
constexpr double REVIEW_S = 60;
constexpr double URGENT_S = 4;

/// In RoutingFields::flags. The value is the sender's rank.
constexpr uint32_t RANK_ERROR = 1;

/// What a DIO says. A DIS has only zeros.
struct Advertisement
{
    uint16_t rank = 0;
    uint16_t metric = 0; ///< In parts of UINT16_MAX.
};

} // namespace

void
RplRouter::Start()
{
    m_startS = NowS();
    if (IsSink())
    {
        m_dag = Membership();
        m_dag->rank = ETX_UNIT;
        ResetTrickle();
        return;
    }
    Solicit();
    After(Seconds(REVIEW_S), [this] { Review(); });
}

void
RplRouter::Receive(const Message& message)
{
    const auto [rank, metric] = message.Read<Advertisement>();
    if (rank == 0)
    {
        m_dag ? ResetTrickle() : void();
        return;
    }
    if (!m_dag)
    {
        Join();
    }
    m_dag->heard += rank < NO_RANK ? 1 : 0;
    if (IsSink())
    {
        return;
    }
    Neighbour* sender = Find(message.from);
    if (!sender)
    {
        m_dag->neighbours.push_back({message.from, LinkEstimate(m_rpl.initialEtx)});
        sender = &m_dag->neighbours.back();
    }
    sender->rank = rank;
    sender->metric = metric / double{UINT16_MAX};
    Update();
}

// A packet that goes up from a lower rank shows a loop, or a rank that is out of date.
std::optional<NodeIndex>
RplRouter::Route(std::optional<NodeIndex> from, RoutingFields& fields)
{
    if (!m_dag)
    {
        return std::nullopt;
    }
    const bool flagged = (fields.flags & RANK_ERROR) != 0;
    if (from && fields.value < m_dag->rank)
    {
        fields.flags |= RANK_ERROR;
        Find(*from) ? SendDio(from) : void();
    }
    if (Neighbour* sender = from && flagged ? Find(*from) : nullptr)
    {
        sender->rank = fields.value;
        Update();
    }
    fields.value = m_dag->rank;
    return m_dag->parent ? std::optional(m_dag->parent->node) : std::nullopt;
}

void
RplRouter::OnSent(NodeIndex to, uint32_t tries, bool acknowledged)
{
    Neighbour* neighbour = m_dag ? Find(to) : nullptr;
    if (!neighbour)
    {
        return;
    }
    const uint32_t etx = neighbour->link.GetEtx();
    const bool settled = neighbour == m_dag->parent && !m_dag->urgent && IsFresh(*neighbour);
    const bool graced = neighbour == m_dag->parent && etx > m_rpl.maxLinkEtx * ETX_UNIT;
    m_gracedFrames += graced && acknowledged ? 1 : 0;
    neighbour->misses = acknowledged ? 0 : neighbour->misses + 1;
    neighbour->link.Add(GetAgeS(), tries, acknowledged ? 0 : m_rpl.noAckPenalty);
    m_dag->urgent = m_dag->urgent == neighbour ? nullptr : m_dag->urgent;
    // Most frames tell nothing new of the links, and then the choice of parent stands.
    settled&& acknowledged && neighbour->link.GetEtx() == etx ? AnnounceChanges() : Update();
}

double
RplRouter::GetAgeS() const
{
    return NowS() - m_startS;
}

Time
RplRouter::DrawAround(Time mean) const
{
    return Seconds(ToSeconds(mean) * (0.5 + DrawUniform()));
}

RplRouter::Neighbour*
RplRouter::Find(NodeIndex node)
{
    if (m_dag->parent && m_dag->parent->node == node)
    {
        return m_dag->parent;
    }
    const auto found = std::find_if(m_dag->neighbours.begin(),
                                    m_dag->neighbours.end(),
                                    [node](const Neighbour& known) { return known.node == node; });
    return found == m_dag->neighbours.end() ? nullptr : &*found;
}

bool
RplRouter::IsFresh(const Neighbour& neighbour) const
{
    return neighbour.link.IsFresh(GetAgeS(), ToSeconds(m_rpl.freshTime));
}

double
RplRouter::FindMetric() const
{
    return IsSink() ? 1
           : m_dag->parent
               ? std::clamp(m_rpl.FindMetric(GetLevel(), m_dag->parent->metric), 0.0, 1.0)
               : 0;
}

void
RplRouter::Join()
{
    m_dag = Membership();
    ResetTrickle();
    ScheduleProbe(DrawAround(m_rpl.probeInterval));
    m_dag->leave = After(m_rpl.leaveTime, [this] { Leave(); });
}

void
RplRouter::Leave()
{
    m_dag->trickle.Cancel();
    m_dag->probe.Cancel();
    m_dag.reset();
}

void
RplRouter::Review()
{
    m_dag ? Update() : void();
    After(Seconds(REVIEW_S), [this] { Review(); });
}

// For as long as it has no parent.
void
RplRouter::Solicit()
{
    if (m_solicit.IsExpired())
    {
        m_solicit = After(DrawAround(m_rpl.disInterval), [this] {
            if (!m_dag || !m_dag->parent)
            {
                Send(std::nullopt, Advertisement(), DIS_BYTES);
                Solicit();
            }
        });
    }
}

// A reset in the shortest interval does nothing (RFC 6206). A mains source is a leaf, and is
// silent.
void
RplRouter::ResetTrickle()
{
    if (m_dag->doublings != 0U && (Forwards() || IsSink()))
    {
        StartInterval(0);
    }
}

void
RplRouter::StartInterval(uint32_t doublings)
{
    m_dag->doublings = doublings;
    m_dag->heard = 0;
    m_dag->trickle.Cancel();
    const double intervalS =
        std::ldexp(ToSeconds(m_rpl.dioIntervalMin), static_cast<int>(doublings));
    const double firstS = intervalS * (1 + DrawUniform()) / 2;
    m_dag->trickle = After(Seconds(firstS), [this, doublings, restS = intervalS - firstS] {
        m_dag->trickle = After(Seconds(restS), [this, doublings] {
            StartInterval(std::min(doublings + 1, m_rpl.dioDoublings));
        });
        if (IsSink() || m_rpl.dioRedundancy == 0 || m_dag->heard < m_rpl.dioRedundancy)
        {
            m_dag->advertisedRank = m_dag->rank;
            m_dag->advertisedMetric = FindMetric();
            SendDio(std::nullopt);
        }
    });
}

void
RplRouter::SendDio(std::optional<NodeIndex> to)
{
    IsSink() ? void() : Update();
    const Advertisement dio{static_cast<uint16_t>(Forwards() || IsSink() ? m_dag->rank : NO_RANK),
                            static_cast<uint16_t>(FindMetric() * UINT16_MAX)};
    Send(to, dio, DIO_BYTES + (m_rpl.GetMetricStep() > 0 ? METRIC_BYTES : 0));
}

void
RplRouter::ScheduleProbe(Time delay)
{
    m_dag->probe.Cancel();
    m_dag->probe = After(delay, [this] {
        const Neighbour* probed = ChooseProbed();
        ScheduleProbe(DrawAround(m_rpl.probeInterval));
        probed ? SendDio(probed->node) : void();
    });
}

// Among the other stale ones, it is two times in three the best, and else the longest untried.
RplRouter::Neighbour*
RplRouter::ChooseProbed()
{
    if (m_dag->urgent || (m_dag->parent && !IsFresh(*m_dag->parent)))
    {
        return m_dag->urgent ? m_dag->urgent : m_dag->parent;
    }
    const bool byRank = DrawUniform() < 2.0 / 3;
    const auto order = [byRank](const Neighbour& neighbour) {
        return byRank ? neighbour.GetRankThrough() : neighbour.link.GetSentS();
    };
    Neighbour* first = nullptr;
    for (Neighbour& neighbour : m_dag->neighbours)
    {
        first = !IsFresh(neighbour) && (!first || order(neighbour) < order(*first)) ? &neighbour
                                                                                    : first;
    }
    return first;
}

RplRouter::Neighbour*
RplRouter::FindBest(bool freshOnly)
{
    const double ageS = GetAgeS();
    const auto describe = [&](const Neighbour& neighbour) {
        const double betterS = ageS - neighbour.betterSinceS.value_or(ageS);
        const bool nearer = neighbour.rank < m_dag->rank;
        return RplCandidate{(neighbour.rank + neighbour.link.GetEtx()) / double{ETX_UNIT},
                            neighbour.metric,
                            nearer,
                            betterS > ToSeconds(m_rpl.switchTime)};
    };
    const double increase = m_rpl.maxRankIncrease > 0 ? m_rpl.maxRankIncrease * ETX_UNIT : NO_RANK;
    const double mostRank = std::min<double>(m_dag->lowestRank + increase, MOST_PATH_COST);
    Neighbour* best = nullptr;
    for (Neighbour& next : m_dag->neighbours)
    {
        const bool usable = next.link.GetEtx() <= m_rpl.maxLinkEtx * ETX_UNIT ||
                            (&next == m_dag->parent && next.misses < m_rpl.graceFrames);
        if (next.GetRankThrough() > mostRank || !usable || (freshOnly && !IsFresh(next)))
        {
            continue;
        }
        const bool wins =
            !best ||
            (best == m_dag->parent
                 ? m_rpl.IsBetter(describe(next), describe(*best), true)
                 : !m_rpl.IsBetter(describe(*best), describe(next), &next == m_dag->parent));
        best = wins ? &next : best;
    }
    return best;
}

// A stale best one is probed, and a fresh one serves meanwhile. The first parent must be fresh.
RplRouter::Neighbour*
RplRouter::ChooseParent()
{
    Neighbour* best = FindBest(false);
    if (!best || IsFresh(*best))
    {
        m_dag->urgent = best ? nullptr : m_dag->urgent;
        return best;
    }
    if (!m_dag->urgent)
    {
        m_dag->urgent = best;
        ScheduleProbe(Seconds(URGENT_S * DrawUniform()));
    }
    Neighbour* fresh = best == m_dag->parent ? best : FindBest(true);
    return fresh || !m_dag->parent ? fresh : best;
}

void
RplRouter::Update()
{
    Membership& dag = *m_dag;
    const bool hadParent = std::exchange(dag.parent, ChooseParent()) != nullptr;
    dag.rank = dag.parent ? dag.parent->GetRankThrough() : NO_RANK;
    dag.lowestRank = hadParent ? std::min(dag.lowestRank, dag.rank) : dag.rank;
    const double ageS = GetAgeS();
    for (Neighbour& neighbour : dag.neighbours)
    {
        neighbour.betterSinceS = neighbour.GetRankThrough() < dag.rank
                                     ? std::optional(neighbour.betterSinceS.value_or(ageS))
                                     : std::nullopt;
    }
    AnnounceChanges();
    if (hadParent != (dag.parent != nullptr))
    {
        ResetTrickle();
        dag.leave.Cancel();
        if (hadParent)
        {
            Solicit();
            dag.leave = After(m_rpl.leaveTime, [this] { Leave(); });
        }
    }
}

void
RplRouter::AnnounceChanges()
{
    Membership& dag = *m_dag;
    if (dag.advertisedRank == NO_RANK || dag.rank == NO_RANK)
    {
        return;
    }
    const double step = m_rpl.GetMetricStep();
    const double moved = std::abs(static_cast<double>(dag.rank) - dag.advertisedRank) / ETX_UNIT;
    if (moved > m_rpl.significantChange ||
        (step > 0 && std::abs(FindMetric() - dag.advertisedMetric) >= step))
    {
        dag.advertisedRank = dag.rank;
        dag.advertisedMetric = FindMetric();
        ResetTrickle();
    }
}

} // namespace ns3::hdr
