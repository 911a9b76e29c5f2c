// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_TEST_NETWORKS_H
#define HDR_TEST_NETWORKS_H

#include "ns3/hdr-plan.h"

#include <algorithm>
#include <random>
#include <sstream>

// Synthetic networks for the planner's tests. The sink is "t", and names in s are sources.

namespace ns3::hdr::test
{

/// The node of this name, which is added if it is new.
inline NodeIndex
Node(Network& network, const std::string& name)
{
    const auto found = std::find(network.names.begin(), network.names.end(), name);
    const auto node = static_cast<NodeIndex>(found - network.names.begin());
    if (found == network.names.end())
    {
        network.names.push_back(name);
        network.sink = name == "t" ? node : network.sink;
        if (name[0] == 's')
        {
            network.sources.push_back(node);
        }
    }
    return node;
}

inline void
Connect(Network& network, const std::string& first, const std::string& second)
{
    const Link link{Node(network, first), Node(network, second)};
    const auto same = [&](const Link& other) {
        return std::minmax(link.a, link.b) == std::minmax(other.a, other.b);
    };
    if (link.a != link.b && std::none_of(network.links.begin(), network.links.end(), same))
    {
        network.links.push_back(link);
    }
}

inline std::vector<std::string>
Words(const std::string& text)
{
    std::istringstream stream(text);
    std::vector<std::string> words;
    for (std::string word; stream >> word;)
    {
        words.push_back(word);
    }
    return words;
}

/// "a b: c d; e: f" links each of a and b to each of c and d, and e to f.
inline Network
Parse(const std::string& text)
{
    Network network;
    std::istringstream groups(text);
    for (std::string left, right;
         std::getline(groups, left, ':') && std::getline(groups, right, ';');)
    {
        for (const std::string& first : Words(left))
        {
            for (const std::string& second : Words(right))
            {
                Connect(network, first, second);
            }
        }
    }
    return network;
}

inline std::string
Name(const std::string& prefix, size_t number)
{
    return prefix + std::to_string(number);
}

/// Sources, then layers of relays, then the sink. Each node has up to `fan` links into the next
/// layer, and a few relays are linked at random.
inline Network
Layered(std::mt19937& random, size_t sources, const std::vector<size_t>& widths, size_t fan)
{
    Network network;
    const auto draw = [&](size_t layer) {
        return Name(Name("r", layer) + "_", random() % widths[layer]);
    };
    for (size_t layer = 0; layer <= widths.size(); ++layer)
    {
        for (size_t i = 0; i < (layer == 0 ? sources : widths[layer - 1]); ++i)
        {
            const std::string name = Name(layer == 0 ? "s" : Name("r", layer - 1) + "_", i);
            for (size_t links = 1 + random() % fan; links > 0; --links)
            {
                Connect(network, name, layer == widths.size() ? "t" : draw(layer));
            }
        }
    }
    for (size_t links = random() % 3; links > 0; --links)
    {
        const std::string first = draw(random() % widths.size());
        Connect(network, first, draw(random() % widths.size()));
    }
    return network;
}

/// `lanes` chains of relays to the sink, with sources and links across them at random.
inline Network
Crossing(std::mt19937& random, size_t sources, size_t lanes, size_t crossLinks)
{
    constexpr size_t DEPTH = 4;
    Network network;
    const auto relay = [](size_t lane, size_t depth) {
        return depth == DEPTH ? "t" : Name("r", lane * DEPTH + depth);
    };
    const auto draw = [&] { return Name("r", random() % (lanes * DEPTH)); };
    for (size_t i = 0; i < lanes * DEPTH; ++i)
    {
        Connect(network, Name("r", i), relay(i / DEPTH, i % DEPTH + 1));
    }
    for (size_t i = 0; i < sources; ++i)
    {
        Connect(network, Name("s", i), relay(i % lanes, 0));
        Connect(network, Name("s", i), draw());
    }
    for (size_t i = 0; i < crossLinks; ++i)
    {
        const std::string first = draw();
        Connect(network, first, draw());
    }
    return network;
}

inline double
Rate(const SourcePlan& source)
{
    return source.paths[0].flow + source.paths[1].flow;
}

/// Of the sources that are not direct, from the least up.
inline std::vector<double>
SortedRates(const Plan& plan)
{
    std::vector<double> rates;
    for (const SourcePlan& source : plan.sources)
    {
        if (!source.direct)
        {
            rates.push_back(Rate(source));
        }
    }
    std::sort(rates.begin(), rates.end());
    return rates;
}

} // namespace ns3::hdr::test

#endif
