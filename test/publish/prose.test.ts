import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readManifest } from '#cli/publish/manifest.js';
import { addressesFor, pageOf } from '#cli/publish/pages/addresses.js';
import { faultsOf, survey } from '#cli/publish/pages/faults.js';
import { typeset } from '#cli/publish/pages/maths.js';
import { addressesIn, notebookPage } from '#cli/publish/pages/notebook-page.js';
import { renderHtml, renderProse } from '#cli/publish/pages/prose.js';
import { readNotebook } from '#kernel/runner/read.js';

const files = { folder: 'inputs/a', inputs: ['inputs/a/my rig.png', 'inputs/a/drop #1.csv'] };
const addresses = addressesFor(files, ['a', 'index'], { 'sketch.png': { 'image/png': 'AAAA' } });
const marked = (text) => renderProse(text, { addresses, headings: [] });
const render = (text) => marked(text).markup;
const formulasIn = (html) => [...html.matchAll(/data-maths="\w+">([^<]*)/g)].map(([, tex]) => tex);
const faultsIn = async (text) => faultsOf(new Map([['a.html', survey((await typeset(marked(text))).markup)]]));

const { manifest } = readManifest('test/publish/samples/v1');
const siblings = ['maths', 'links', 'run #2, 50%'];
const sample = (name) => readNotebook(`test/publish/samples/notebooks/${name}.ipynb`);
async function page(name) {
  const published = { ...manifest.notebooks[0], ...files, name, data: [] };
  return notebookPage({ notebook: await sample(name), published, siblings, provenance: manifest });
}

describe("a page's maths", () => {
  it('is found as JupyterLab finds it, but for prices', () => {
    expect(formulasIn(render('$a_1 * b_1$, $ c $, \\\\(d\\\\)\n\n> $$e\n> f$$'))).toEqual([
      'a_1 * b_1',
      ' c ',
      'd',
      'e\n f',
    ]);
    expect(render('From $5 to $6, \\$x\\$ and `$x$`')).toBe('<p>From $5 to $6, $x$ and <code>$x$</code></p>\n');
    expect(render('```\n$x\n```\n\n    $y$\n\nz$')).toMatch(/<code>\$x\n<\/code>[^]*<code>\$y\$\n<\/code>[^]*<p>z\$/);
    expect(formulasIn(renderHtml('<b>$x$</b> <code>$y$</code>', addresses).markup)).toEqual(['x']);
  });

  it('has numbers, references, macros from other cells, and bars in tables', async () => {
    const html = await page('maths');
    expect(survey(html).faults).toEqual([]);
    expect(html.match(/role="math"/g)).toHaveLength(8);
    expect(html.match(/id="mjx-eqn:[^"]*/g).map((id) => id.slice(12))).toEqual(['eq:drag', '2', '3']);
    expect(html).toContain('href="#mjx-eqn%3Aeq%3Adrag"');
    expect(html).toMatch(/<td><span class="maths" role="math" aria-label="\|v\|">/);
    expect(html).not.toContain('NaN');
    expect(await page('maths')).toBe(html);
  });

  it('is reported where it cannot be typeset', async () => {
    expect(await faultsIn('$\\eqref{late}$ $\\mathfrak{g}$ $$x \\tag{1}\\label{late}$$')).toEqual([]);
    expect(await faultsIn('$\\Rey$ $\\frac{1$ $\\eqref{none}$')).toEqual(
      [/Undefined control sequence \\Rey/, /Missing close brace/, /label none/].map((it) => expect.stringMatching(it)),
    );
  });

  it('can neither run nor cover the page', async () => {
    const { markup } = await typeset(marked('$\\href{javascript:x()}{a} \\style{position:fixed}{b}$'));
    expect(markup.replace(/aria-label="[^"]*"|<style[^]*<\/style>/g, '')).not.toMatch(/javascript|fixed/);
  });
});

describe("a page's prose", () => {
  it('keeps formatting, but nothing that runs or covers the page', () => {
    expect(render('H<sub>2</sub>O <b onclick="x()">b</b>')).toBe('<p>H<sub>2</sub>O <b>b</b></p>\n');
    expect(render('<script>x()</script>')).toContain('&lt;script&gt;');
    expect(render('<a href="javascript:x()">a</a>')).not.toContain('href');
    expect(render('</section><div style="POSITION: fixed; top: 0; color: red">')).toBe('<div style="color:red"></div>');
  });

  it('makes no element or attribute of its own out of any text', () => {
    const pieces = fc.constantFrom(
      ...'$ $$ ` < > " \\ \\\\( \\\\) [ ]( ) # x <a <img title= onerror= </code> <code> \n'.split(' '),
      ' ',
    );
    const isHarmless = (parts) => !/<[^>"]*("[^"]*"[^>"]*)*\bonerror/.test(render(parts.join('')));
    fc.assert(fc.property(fc.array(pieces, { maxLength: 20, size: 'max' }), isHarmless), { seed: 1, numRuns: 300 });
  });

  it('fetches nothing', () => {
    const html = render(
      '![a](https://example.org/a.png) <img src="//example.org/b.png"> <video src="c.mp4"></video> <p style="background:url(d.png)">',
    );
    expect(html).not.toMatch(/<[^>]*(src=|url\()/);
  });

  it("leads to the site's own pages and pictures", () => {
    expect(render('[x](index.ipynb#Top)')).toContain('href="index-notebook.html#Top"');
    expect(render('![](my%20rig.png) ![](attachment:sketch.png)')).toMatch(
      /src="inputs\/a\/my%20rig.png".*src="data:image\/png;base64,AAAA"/,
    );
  });

  it('leads to files and headings, whatever their names', async () => {
    expect(addressesIn(await sample('links'))[0]).toBe('drop%20%231.csv');
    const pages = await Promise.all(siblings.map(async (name) => [pageOf(name), survey(await page(name))]));
    expect(faultsOf(new Map(pages))).toEqual([]);
    expect(await page('links')).toMatch(
      /href="inputs\/a\/drop%20%231.csv".*href="run%20%232%2C%2050%25.html".*href="run%20%232%2C%2050%25.html#Second-Part"/,
    );
  });

  it('reports a link that leads nowhere', async () => {
    expect(
      await faultsIn('# Größe $x$\n<a id="here"></a> [a](#Größe-$x$) [b](#here) [c](#there) [d](absent.csv)'),
    ).toEqual([
      'a.html: A link that leads nowhere: absent.csv',
      'a.html: A link to a heading that is not there: #there',
    ]);
  });
});
