// SPDX-License-Identifier: GPL-2.0-only
#include "lossy-links.h"

#include <utility>

namespace ns3::hdr
{

LossyLinks::LossyLinks(const Network& network, const LinkModel& believed, const LinkTruth& truth)
    : m_believed(believed),
      m_truth(truth)
{
    if (truth.Changes())
    {
        m_usual.emplace(network, LinkRules());
    }
}

LossyHop&
LossyLinks::Get(NodeIndex from, NodeIndex to, double timeS)
{
    if (Changing* link = Find(from, to, timeS); link && !std::exchange(link->inUse, true))
    {
        m_inUse.push_back(link);
        m_untilS = std::min(m_untilS, link->course.GetUntilS());
    }
    return Peek(from, to, timeS);
}

LossyHop&
LossyLinks::Peek(NodeIndex from, NodeIndex to, double timeS)
{
    if (Changing* link = Find(from, to, timeS))
    {
        return link->hop;
    }
    const Arc arc = from == to ? Arc() : m_believed.GetArc(from, to);
    return m_steady.try_emplace({arc.forward, arc.back}, arc, m_believed.GetRules().retries)
        .first->second;
}

void
LossyLinks::Release()
{
    for (Changing* link : std::exchange(m_inUse, {}))
    {
        link->inUse = false;
    }
    m_untilS = FOREVER;
}

void
LossyLinks::AdvanceTo(double timeS)
{
    m_untilS = FOREVER;
    for (Changing* link : m_inUse)
    {
        Update(*link, timeS);
        m_untilS = std::min(m_untilS, link->course.GetUntilS());
    }
}

bool
LossyLinks::IsAnyWorse() const
{
    return std::any_of(m_inUse.begin(), m_inUse.end(), [](auto* link) { return link->worse; });
}

// Null if the link is steady.
LossyLinks::Changing*
LossyLinks::Find(NodeIndex from, NodeIndex to, double timeS)
{
    if (!m_usual || from == to)
    {
        return nullptr;
    }
    const auto [entry, isNew] = m_changing.try_emplace({from, to});
    std::optional<Changing>& link = entry->second;
    const Arc& usual = m_usual->GetArc(from, to);
    if (const auto course =
            isNew ? m_truth.Follow(from, to, {usual.forward, usual.back}) : std::nullopt)
    {
        link = {*course, usual.forward, LossyHop(usual, 0)};
    }
    if (link)
    {
        Update(*link, timeS);
    }
    return link ? &*link : nullptr;
}

void
LossyLinks::Update(Changing& link, double timeS) const
{
    if (timeS >= link.course.GetUntilS())
    {
        const LinkRules& rules = m_believed.GetRules();
        const auto [there, back] = link.course.GetRatios(timeS);
        link.hop = LossyHop({0, there * (1 - rules.loss), back * (1 - rules.loss)}, rules.retries);
        link.worse = there < link.believed;
    }
}

} // namespace ns3::hdr
