// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_GIVEN_KEYS_H
#define HDR_CLI_GIVEN_KEYS_H

#include "document.h"

namespace ns3::hdr::cli
{

/// The entries of one table, by the names that the table of keys has for them.
class Section
{
  public:
    /// Of two entries for one key, the later override wins.
    void Add(const std::string& name, const Entry& entry);

    /// Null if the key is not given.
    const Entry* Find(const std::string& name) const;

    /// Keeps one of several keys that exclude each other: an override displaces the others, and
    /// two in the file are an error.
    void KeepOneOf(const std::vector<std::string>& names);

    const std::map<std::string, Entry>& Entries() const;

    /// An entry that stands for the whole table in messages.
    Entry heading;

  private:
    std::map<std::string, Entry> m_entries;
};

/// A scenario's entries, sorted by what they are about. Throws InputError on an unknown key.
struct GivenKeys
{
    explicit GivenKeys(const std::vector<Entry>& entries);

    Section general;
    Section harvest;
    std::map<std::string, Section> nodeHarvests; ///< By the node's name.
    std::map<std::string, Section> nodeHardware; ///< Likewise, under the general keys' names.
    std::map<size_t, Section> faults;            ///< By number.
    Section nodeTraffic;                         ///< Its rates, by the source's name.
    Section fixedPaths;                          ///< By the source's name.
    std::vector<Entry> sweepAxes;
};

} // namespace ns3::hdr::cli

#endif
