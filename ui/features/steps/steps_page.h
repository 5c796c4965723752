#pragma once

#include "ui/common/widgets.h"
#include "ui/features/steps/steps_painter.h"
#include "ui/state/document.h"

#include <QAbstractScrollArea>
#include <QComboBox>

namespace cachescope {

/// The steps up to a current one, which the arrow keys and the mouse move.
class StepsView : public QAbstractScrollArea
{
    Q_OBJECT

public:
    StepsView();

    /// Null shows nothing. The current step stays, if there are as many as before.
    void setSteps(std::shared_ptr<const Steps> steps);
    std::size_t current() const { return m_current; }

signals:
    void stepped();

protected:
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;

private:
    StepsPainter table() const;
    void fitToRoom();
    void moveTo(std::size_t step);

    std::shared_ptr<const Steps> m_steps;
    std::size_t m_count = 0;
    std::size_t m_current = 0;
    double m_zoom = 1;
};

/// The cache's contents after each access, for the chosen policy at capacity A.
class StepsPage : public QFrame
{
public:
    explicit StepsPage(Document& document);

protected:
    void showEvent(QShowEvent* event) override;

private:
    void refresh();

    Document& m_document;
    ElidedLabel* m_title;
    QComboBox* m_policy;
    ElidedLabel* m_sentence;
    StepsView* m_view;
};

} // namespace cachescope
