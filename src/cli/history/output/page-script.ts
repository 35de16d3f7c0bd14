/** Runs in the browser. It shows the commit nearest to the pointer, or the one that the keys have reached. */
export const SCRIPT = `
const { commits, charts } = JSON.parse(document.getElementById('details').textContent)
const make = (tag, className, ...children) => {
  const element = Object.assign(document.createElement(tag), { className })
  element.append(...children)
  return element
}
const [rule, mark, tip] = ['rule', 'mark', 'tip'].map((name) => make('div', name))
const hide = (chart) => tip.parentNode === chart && [rule, mark, tip].forEach((part) => part.remove())

document.querySelectorAll('.chart').forEach((chart, index) => {
  const points = charts[index]
  let current = points.length - 1
  const show = (wanted) => {
    current = Math.max(0, Math.min(points.length - 1, wanted))
    const [x, y, commit, value, step, source, remark] = points[current]
    const [subject, origin, time] = commits[commit]
    tip.replaceChildren(
      make('p', '', make('strong', '', value), ' ', step),
      make('p', '', subject),
      make('p', 'why', remark),
      make('p', 'quiet', origin),
      make('p', 'quiet', time + ' · ' + source),
    )
    if (tip.parentNode !== chart) chart.append(rule, mark, tip)
    rule.style.left = mark.style.left = x + '%'
    mark.style.top = y + '%'
    const box = chart.getBoundingClientRect()
    const [width, height] = [tip.offsetWidth, tip.offsetHeight]
    const [least, most] = [8 - box.left, document.documentElement.clientWidth - 8 - box.left - width]
    // Under the chart or over it, so that it never hides the line.
    const above = box.bottom + 28 + height > innerHeight && box.top > height + 10
    tip.style.left = Math.max(least, Math.min(most, (x / 100) * box.width - width / 2)) + 'px'
    tip.style.top = (above ? -10 - height : box.height + 28) + 'px'
    chart.setAttribute('aria-valuenow', current + 1)
    chart.setAttribute('aria-valuetext', [value, step, remark, subject, origin, time].filter(Boolean).join(', '))
  }
  const follow = ({ clientX, clientY }) => {
    const box = chart.getBoundingClientRect()
    // A marked point is one of hundreds, so it wins whenever the pointer is on its mark.
    const gaps = points.map(([x, y, , , , , remark]) => {
      const across = Math.abs(box.left + (x / 100) * box.width - clientX)
      const apart = Math.hypot(across, box.top + (y / 100) * box.height - clientY)
      return remark && apart < 9 ? apart - 9 : across + apart / 100
    })
    show(gaps.reduce((best, gap, at) => (gap <= gaps[best] ? at : best), 0))
  }
  chart.addEventListener('pointermove', follow)
  chart.addEventListener('pointerdown', follow)
  chart.addEventListener('pointerleave', ({ pointerType }) => pointerType === 'mouse' && hide(chart))
  chart.addEventListener('focus', () => show(current))
  chart.addEventListener('blur', () => hide(chart))
  chart.addEventListener('keydown', (event) => {
    const leap = Math.ceil(points.length / 10)
    const moves = { ArrowLeft: -1, ArrowRight: 1, PageDown: -leap, PageUp: leap, Home: -Infinity, End: Infinity }
    if (event.key === 'Escape') hide(chart)
    if (!(event.key in moves) || event.altKey || event.metaKey) return
    event.preventDefault()
    show(current + moves[event.key])
  })
})
`
