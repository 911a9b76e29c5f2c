// SPDX-License-Identifier: GPL-2.0-only
#include "given-keys.h"

#include "contrib/hdr/base/text.h"
#include "keys.h"

namespace ns3::hdr::cli
{

void
Section::Add(const std::string& name, const Entry& entry)
{
    if (const Entry* earlier = Find(name); earlier != nullptr && earlier->layer == entry.layer)
    {
        entry.Fail("is given twice");
    }
    m_entries[name] = entry;
}

const Entry*
Section::Find(const std::string& name) const
{
    const auto found = m_entries.find(name);
    return found == m_entries.end() ? nullptr : &found->second;
}

void
Section::KeepOneOf(const std::vector<std::string>& names)
{
    std::vector<std::string> given;
    std::copy_if(names.begin(), names.end(), std::back_inserter(given), [&](const auto& name) {
        return Find(name) != nullptr;
    });
    std::stable_sort(given.begin(), given.end(), [&](const auto& a, const auto& b) {
        return Find(a)->layer > Find(b)->layer;
    });
    for (size_t i = 1; i < given.size(); ++i)
    {
        const Entry& kept = *Find(given[0]);
        if (Find(given[i])->layer == kept.layer)
        {
            Find(given[i])->Fail("give this or " + FormatKey(kept.path) + ", and not both");
        }
        m_entries.erase(given[i]);
    }
}

const std::map<std::string, Entry>&
Section::Entries() const
{
    return m_entries;
}

GivenKeys::GivenKeys(const std::vector<Entry>& entries)
{
    for (const Entry& entry : entries)
    {
        // A newer format may have any keys, so it is refused before they are.
        if (entry.path == KeyPath{"format"} && entry.value->text != "1")
        {
            entry.Fail("this version of hdr reads format 1 only");
        }
    }
    for (const Entry& entry : entries)
    {
        const auto [pattern, subject] = MatchKey(entry);
        const std::string& table = entry.path[0];
        Section* section = &general;
        std::string name = entry.path.back();
        if (pattern == "sweep.vary.KEY")
        {
            sweepAxes.push_back(entry);
            continue;
        }
        if (pattern == "paths.fixed.SOURCE" || pattern == "traffic.nodes.NAME.rate")
        {
            section = table == "paths" ? &fixedPaths : &nodeTraffic;
            name = subject;
        }
        else if (table == "faults" && !subject.empty())
        {
            section = &faults[std::stoul(subject)];
            section->heading = {{table, subject}, nullptr, entry.where, entry.layer};
        }
        else if (table == "harvest" && entry.path.size() > 2)
        {
            section = &nodeHarvests[subject];
            section->heading = {{table, "nodes", subject}, nullptr, entry.where, entry.layer};
        }
        else if (io::IsOneOf(table, {"storage", "radio"}) && !subject.empty())
        {
            section = &nodeHardware[subject];
            section->heading = {{table, "nodes", subject}, nullptr, entry.where, entry.layer};
            name = FormatKey({table, name});
        }
        else if (table == "harvest" && IsKey({table, "nodes", "NAME", name}))
        {
            section = &harvest;
        }
        else
        {
            name = pattern;
        }
        if (!pattern.empty())
        {
            section->Add(name, entry);
        }
    }
    general.KeepOneOf({"network.file", "network.links", "network.positions", "network.generate"});
    general.KeepOneOf({"network.range", "network.propagation"});
    general.KeepOneOf({"network.sink", "network.sinks", "network.sink_at"});
    general.KeepOneOf({"network.sources", "network.source_count"});
    general.KeepOneOf({"network.width", "network.degree"});
    general.KeepOneOf({"network.height", "network.degree"});
    general.KeepOneOf({"storage.capacity", "storage.capacitance", "storage.charge"});
    for (auto& [node, section] : nodeHardware)
    {
        section.KeepOneOf({"storage.capacity", "storage.capacitance", "storage.charge"});
    }
    for (auto& [number, section] : faults)
    {
        section.KeepOneOf({"node", "link"});
    }
    harvest.KeepOneOf({"rate", "trace"});
    for (auto& [node, section] : nodeHarvests)
    {
        section.KeepOneOf({"rate", "trace"});
    }
}

} // namespace ns3::hdr::cli
