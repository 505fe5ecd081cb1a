:root {
  color-scheme: light dark;
  --paper: light-dark(#faf7f2, #191614);
  --card: light-dark(#fff, #23201d);
  --ink: light-dark(#26211e, #eee8e0);
  --faint: light-dark(#6b625b, #aaa198);
  --line: light-dark(#e4ddd2, #3a3530);
  --accent: light-dark(#9c2f45, #f08da0);
}

* { box-sizing: border-box; }
body { max-width: 60rem; margin: 0 auto; padding: 1.5rem; background: var(--paper); color: var(--ink); font: 1rem/1.55 system-ui, sans-serif; }
a { color: var(--accent); }
h1, h2 { font-family: Charter, Georgia, serif; font-weight: 600; line-height: 1.15; }
code, pre { font: 0.85rem/1.7 ui-monospace, Menlo, Consolas, monospace; }
pre { overflow-x: auto; margin: 0; padding: 0.7rem 0.9rem; border-radius: 0.5rem; background: var(--paper); }
body > header { display: flex; flex-wrap: wrap; gap: 0.5rem 1.5rem; align-items: center; margin-bottom: 2rem; }
body > header > :first-child { margin-inline-end: auto; }
body > header a { display: inline-flex; gap: 0.6rem; align-items: center; color: inherit; font-weight: 600; text-decoration: none; }

table { width: 100%; margin: 1rem 0; border-collapse: collapse; }
th[scope='row'] { width: 25%; }
th, td { padding: 0.5rem 0.75rem; border-bottom: 1px solid var(--line); text-align: start; }
label { display: block; margin-top: 1rem; }
input, select, textarea, button { max-width: 100%; padding: 0.45rem 0.7rem; border: 1px solid var(--faint); border-radius: 0.4rem; background: var(--card); color: inherit; font: inherit; }
input:not([type='checkbox'], [type='radio'], [type='submit']), select, textarea { width: 28rem; }
textarea { min-height: 7rem; }
button { margin-top: 1rem; border-color: var(--accent); background: var(--accent); color: var(--paper); cursor: pointer; }
.form-errors { margin: 0.25rem 0; padding: 0; color: var(--accent); list-style: none; }
.user-links { padding: 0; list-style: none; }
.flash { padding: 0.7rem 1rem; border-inline-start: 4px solid var(--accent); background: var(--card); }
.flash.success, .flash-success { border-color: light-dark(#1b6e3c, #7fd6a0); }

/* The welcome page */
.welcome { margin: 4.5rem 0 3.5rem; text-align: center; }
.welcome h1 { margin: 0; font-size: clamp(2.4rem, 8vw, 4.2rem); letter-spacing: -0.02em; }
.welcome em { color: var(--accent); }
.welcome p { color: var(--faint); font-size: 1.15rem; }
.cards { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(24rem, 100%), 1fr)); gap: 1.25rem; }
.cards section { padding: 1.4rem; border: 1px solid var(--line); border-radius: 0.9rem; background: var(--card); }
.cards h2 { margin: 0; font-size: 1.3rem; }
.cards p { margin: 0.4rem 0 1rem; color: var(--faint); }
