// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_DOCUMENT_H
#define HDR_CLI_DOCUMENT_H

#include "scenario.h"

// A scenario's TOML as a flat list of keys and values. No other file sees the TOML library.

namespace ns3::hdr::cli
{

/// The parts of a dotted key.
using KeyPath = std::vector<std::string>;

/// Scalars are kept as text, since the key decides what they mean: `sink = 4` is the name "4".
struct Value
{
    enum class Kind
    {
        TEXT,
        WHOLE,    ///< An integer of TOML.
        FRACTION, ///< A float of TOML, whose spelling is lost.
        BARE,     ///< After --set, without quotes or brackets.
        LIST,
        TABLE,
    };

    Kind kind = Kind::TEXT;
    std::string text;
    std::vector<Value> items;      ///< Of a list or a table.
    std::vector<std::string> keys; ///< Of a table, in the order of the file.
    size_t line = 0;

    bool IsScalar() const
    {
        return kind != Kind::LIST && kind != Kind::TABLE;
    }
};

/// A key with a value that is no table, unless it is an empty one.
struct Entry
{
    KeyPath path;
    std::shared_ptr<const Value> value;
    std::string where; ///< "FILE:LINE: " or "--set ", to put before the key in a message.
    size_t layer = 0;  ///< 0 in the file, and n in the nth override.

    /// Throws InputError that names the place, the key and the cause.
    [[noreturn]] void Fail(const std::string& cause) const;
};

/// In the order of the file. The nth [[faults]] table becomes keys under faults.n, from 1.
std::vector<Entry> ParseDocument(std::string bytes,
                                 const std::string& name,
                                 std::vector<std::string>& warnings);

/// Each override replaces the entries at and below its key.
std::vector<Entry> ApplyOverrides(std::vector<Entry> entries,
                                  const std::vector<Override>& overrides);

/// Splits at the dots outside quotes. Throws InputError.
KeyPath ParseKey(const std::string& key);

/// The inverse of ParseKey.
std::string FormatKey(const KeyPath& path);

/// As it would follow --set KEY=.
std::string FormatOverride(const Value& value);

} // namespace ns3::hdr::cli

#endif
