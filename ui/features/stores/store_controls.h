#pragma once

#include "engine/features/stores/store_rules.h"
#include "ui/common/widgets.h"
#include "ui/state/document.h"

#include <QCheckBox>

namespace cachescope {

/// Whether the trace is read as the commands of a store, and what such a store does beyond them.
class StoreControls : public QWidget
{
public:
    explicit StoreControls(Document& document);

private:
    void refresh(const Scene& scene);

    Document& m_document;
    QCheckBox* m_isStore;
    QCheckBox* m_fills;
    QCheckBox* m_lacksUnwritten;
    QCheckBox* m_serverSizes;
    CheckedEdit* m_overhead;
    QLabel* m_overheadLabel;
};

/// The TTL to try, beside the capacities.
class TtlControls : public QWidget
{
public:
    explicit TtlControls(Document& document);

    /// The slider's stops, in milliseconds. The last one stands for the TTLs as the trace has them.
    static std::vector<std::uint64_t> stopsFor(const TraceInfo& info);

private:
    void refresh(const Scene& scene);

    Document& m_document;
    StopSlider* m_slider;
    CheckedEdit* m_edit;
    QCheckBox* m_keepsOwn;
};

/// Changes the rules of the open store, if there is one. While `isMoving`, nothing new is simulated.
void editStoreRules(Document& document, const std::function<void(StoreRules&)>& edit, bool isMoving = false);

} // namespace cachescope
