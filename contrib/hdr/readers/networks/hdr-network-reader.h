// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_NETWORK_READER_H
#define HDR_NETWORK_READER_H

#include "ns3/hdr-table.h"
#include "ns3/hdr-topology.h"

namespace ns3::hdr
{

struct NetworkOptions
{
    std::optional<double> rangeM; ///< Links the nodes of a file of positions.
    Roles roles;                  ///< Where these are silent, the file's own roles hold.
    TextOptions text;
    /// The column or edge attribute that holds delivery ratios, or "none". By default it is
    /// known by a name such as "pdr".
    std::string delivery{};
    double minDelivery = 0.5; ///< A pair is a link if it delivers this share in both directions.
    /// In place of the range, gives the delivery ratios between the nodes of a file of positions.
    std::function<std::vector<MeasuredPair>(const std::vector<Position>&)> measure{};
    /// The file is only to be looked at: it gets no roles, and positions need no range.
    bool withoutRoles = false;
    bool replay = false; ///< Keeps the ratios of a K7 trace through time, in Network::replay.

    /// Whether positions are expected.
    bool LinksPositions() const
    {
        return rangeM || measure;
    }
};

struct NetworkFile
{
    Network network;
    std::string form;     ///< How it was read, such as: links from "src" to "dst".
    size_t weakPairs = 0; ///< Dropped for delivering less than NetworkOptions::minDelivery.
};

/// Reads links, positions, an adjacency list or matrix, GraphML or DOT, told apart by content, and
/// appends to `warnings` what it dropped or guessed. Every source of the result can reach the sink.
/// Throws InputError.
Network ReadNetwork(const std::string& file,
                    const NetworkOptions& options,
                    std::vector<std::string>& warnings);

/// The same, and how it was read.
NetworkFile ReadNetworkFile(const std::string& file,
                            const NetworkOptions& options,
                            std::vector<std::string>& warnings);

/// The same from the bytes of a file. `name` stands for it in messages.
Network ParseNetwork(std::string bytes,
                     const std::string& name,
                     const NetworkOptions& options,
                     std::vector<std::string>& warnings);

/// The same, and how it was read.
NetworkFile ParseNetworkFile(std::string bytes,
                             const std::string& name,
                             const NetworkOptions& options,
                             std::vector<std::string>& warnings);

struct NamedLink
{
    std::string from;
    std::string to;
    std::optional<double> delivery{}; ///< From 0 to 1.
};

struct NamedPosition
{
    std::string name;
    Position position;
};

/// The same from a list of links or, if that is empty, of positions.
Network MakeNetwork(const std::vector<NamedLink>& links,
                    const std::vector<NamedPosition>& positions,
                    const std::string& name,
                    const NetworkOptions& options,
                    std::vector<std::string>& warnings);

} // namespace ns3::hdr

#endif
