<m><MessageDate>1 Jan 2026</MessageDate><Group><Prefix>978-0</Prefix><Agency>English language</Agency><Range>2000000-6999999</Range><Length>3</Length></Group></m>
