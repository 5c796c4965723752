#pragma once

#include "engine/core/descriptor.h"
#include "engine/core/signal_cleanup.h"

#include <optional>
#include <stdexcept>
#include <string>

namespace cachescope {

class WriteError : public std::runtime_error
{
public:
    using std::runtime_error::runtime_error;
};

/// A file that appears whole or not at all: until commit(), any older file of that name is untouched.
class AtomicFile
{
public:
    explicit AtomicFile(std::string path);
    AtomicFile(const AtomicFile&) = delete;
    AtomicFile& operator=(const AtomicFile&) = delete;
    ~AtomicFile();

    void write(std::string_view bytes);
    void commit();

private:
    void openDraft(unsigned mode);
    [[noreturn]] void fail() const;

    std::string m_path;
    /// Empty if there is nothing to rename.
    std::string m_draftPath;
    /// Set while the draft has that name.
    std::optional<RemovedOnSignal> m_namedDraft;
    Descriptor m_file;
};

void writeFileAtomically(const std::string& path, std::string_view bytes);

/// Throws the WriteError that writing would, and changes nothing.
void requireWritable(const std::string& path);

/// Throws UsageError if both are one file, by whatever names. An empty `inputPath` stands for standard input.
void requireNotInput(const std::string& path, const std::string& inputPath);

} // namespace cachescope
