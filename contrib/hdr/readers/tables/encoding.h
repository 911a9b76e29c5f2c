// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_IO_ENCODING_H
#define HDR_IO_ENCODING_H

#include "ns3/hdr-table.h"

// From a file to UTF-8 text.

namespace ns3::hdr::io
{

constexpr size_t MEBIBYTE = size_t{1} << 20;
constexpr size_t MAX_FILE_BYTES = 1024 * MEBIBYTE;
constexpr size_t MAX_NESTING = 64;

/// Throws InputError if the file cannot be read or is larger than the limit.
std::string ReadBytes(const std::string& file, size_t limit = MAX_FILE_BYTES);

/// Valid UTF-8 with "\n" for each line end, and with no byte-order mark and no NUL. The encoding is
/// that of a byte-order mark, else of the options, else of an XML declaration, else detected.
/// `options` is null where the user has no way to give any.
std::string DecodeText(std::string bytes,
                       const std::string& name,
                       const TextOptions* options,
                       std::vector<std::string>& warnings);

} // namespace ns3::hdr::io

#endif
