export interface Language {
  words: string[];
  /** What stands between words. */
  space: string;
}

const language = (words: string, space: string): Language => ({ words: words.split(/\s+/), space });

/** The vocabularies are small, so unrelated blocks share more words than they would in real prose. */
export const LANGUAGES: Language[] = [
  language(
    `the a of and to in we our your with for is are that every team garden winter recipe bread harbour studio lesson
    ticket morning river workshop friendly local handmade quiet early open build repair deliver teach visit order
    season price member coffee bicycle window table village journey weekend fresh simple careful bring choose`,
    ' ',
  ),
  language(
    `и в на мы наш для это каждый сад зима рецепт хлеб гавань студия урок билет утро река мастерская местный тихий
    ранний открыт строим чиним доставим учим заказ сезон цена кофе велосипед окно стол деревня поездка свежий простой`,
    ' ',
  ),
  language(
    `في من على نحن مع كل فريق حديقة شتاء وصفة خبز ميناء درس تذكرة صباح نهر ورشة محلي هادئ مفتوح نبني نصلح نوصل
    زيارة طلب موسم سعر عضو قهوة دراجة نافذة طاولة قرية رحلة طازج بسيط`,
    ' ',
  ),
  language(
    `の は を に と 私たち 毎日 庭 冬 料理 パン 港 教室 切符 朝 川 工房 地元 手作り 静か 営業 作る 修理 配達 訪問 注文
    季節 価格 会員 コーヒー 自転車 窓 机 村 旅行 週末 新鮮 簡単`,
    '',
  ),
  language(
    `และ ของ ใน เรา ทุก ทีม สวน ฤดูหนาว สูตร ขนมปัง ท่าเรือ บทเรียน ตั๋ว เช้า แม่น้ำ ท้องถิ่น เงียบ เปิด สร้าง ซ่อม ส่ง
    สอน เยี่ยม ราคา สมาชิก กาแฟ จักรยาน หน้าต่าง โต๊ะ หมู่บ้าน เดินทาง สด ง่าย`,
    '',
  ),
];
