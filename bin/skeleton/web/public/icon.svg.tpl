<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32">
  <rect width="32" height="32" rx="8" fill="#9c2f45"/>
  <ellipse cx="13.5" cy="22" rx="4.5" ry="3.4" transform="rotate(-20 13.5 22)" fill="#fff"/>
  <path d="M17 21V7c.5 4 6 4 5 9.5" fill="none" stroke="#fff" stroke-width="2" stroke-linecap="round" stroke-linejoin="round"/>
</svg>
